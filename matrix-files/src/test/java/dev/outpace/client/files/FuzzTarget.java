package dev.outpace.client.files;

import dev.outpace.client.files.text.Labels;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What Jazzer runs (see {@code matrix-files/fuzz}). Any bytes must give a one-line refusal, or
 * exactly the rows that were promised.
 */
public final class FuzzTarget {
  private static final long MOST_VALUES_READ = 1 << 16;
  private static final List<ReadOptions> OPTIONS =
      List.of(
          ReadOptions.AUTO,
          ReadOptions.AUTO.withHeader(true).withRowNames(true).withTensor("a"),
          ReadOptions.AUTO.withHeader(false).withRowNames(false).withDecimalComma(true));

  private FuzzTarget() {}

  /** Writes the seeds into the folder that is named. */
  public static void main(String[] args) throws IOException {
    int count = 0;
    for (byte[] seed : seeds()) {
      Files.write(Path.of(args[0], "seed-" + count++), seed);
    }
  }

  static List<byte[]> seeds() throws IOException {
    byte[] npy = Samples.npy("<f2", true, "2, 3", new byte[12]);
    List<byte[]> seeds = new ArrayList<>();
    seeds.add(npy);
    seeds.add(Samples.gzip(npy));
    seeds.add(Samples.zip(0, Map.of("a.npy", npy)));
    seeds.add(
        Samples.safetensors(
            "{'a':{'dtype':'I64','shape':[2],'data_offsets':[0,16]}}", new byte[16]));
    seeds.add(SparseNpzTest.archive(Map.of()));
    BinaryFormatsTest.refusals().forEach(sample -> seeds.add((byte[]) sample.get()[0]));
    Stream.concat(
            Stream.concat(
                    TableTest.savedForms(), TableTest.ambiguousFilesNameTheFlagThatSettlesThem())
                .map(sample -> (String) sample.get()[0]),
            MatrixMarketTest.readings()
                .map(sample -> "%%MatrixMarket " + ((String) sample.get()[0]).replace('|', '\n')))
        .forEach(text -> seeds.add(text.getBytes(StandardCharsets.UTF_8)));
    return seeds;
  }

  public static void fuzzerTestOneInput(byte[] content) throws IOException {
    // Only a zip archive needs a real file.
    boolean zip = content.length > 1 && content[0] == 'P' && content[1] == 'K';
    Path path = zip ? Files.write(Files.createTempFile("fuzz", ".npz"), content) : null;
    try {
      for (ReadOptions options : OPTIONS) {
        try {
          check(
              zip
                  ? MatrixFiles.open(path, options)
                  : Formats.open(Samples.input(content, options)));
        } catch (BadInputException e) {
          requirePrintable(e.getMessage());
        }
      }
      try {
        Labels.read(Samples.input(content, ReadOptions.AUTO)).forEach(FuzzTarget::requirePrintable);
      } catch (BadInputException e) {
        requirePrintable(e.getMessage());
      }
    } finally {
      if (zip) {
        Files.delete(path);
      }
    }
  }

  private static void check(MatrixFile file) throws IOException {
    file.notices().forEach(FuzzTarget::requirePrintable);
    require(file.rowNames().isEmpty() || file.rowNames().size() == file.rows(), "a name a row");
    if ((long) file.rows() * file.cols() > MOST_VALUES_READ) {
      return;
    }
    int[] seen = {0};
    file.read(
        (row, values) -> {
          require(row == seen[0]++ && values.length == file.cols(), "whole rows in order");
          return true;
        });
    require(seen[0] == file.rows(), "every row");
    double[][] dense = file.toRows();
    NonZeros.read(
        file,
        (row, cols, values, count) -> {
          require(count == Arrays.stream(dense[row]).filter(v -> v != 0).count(), "every entry");
          for (int i = 0; i < count; i++) {
            require(Double.compare(values[i], dense[row][cols[i]]) == 0, "the same entries");
          }
        });
  }

  private static void requirePrintable(String text) {
    require(text.chars().noneMatch(Character::isISOControl), "no control characters");
  }

  private static void require(boolean condition, String expectation) {
    if (!condition) {
      throw new AssertionError("expected " + expectation);
    }
  }
}
