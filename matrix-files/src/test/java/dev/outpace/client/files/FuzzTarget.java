package dev.outpace.client.files;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Labels;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What Jazzer runs (see {@code matrix-files/fuzz}). Any file must give a one-line refusal, or
 * exactly the rows that were promised.
 *
 * <p>An input's last byte chooses the options and the packing, and the rest is the file. Mutations
 * never get past a checksum, so this class does the packing itself.
 */
public final class FuzzTarget {
  private static final long MOST_VALUES_READ = 1 << 12;
  private static final ReadOptions AUTO = ReadOptions.AUTO;
  private static final List<ReadOptions> OPTIONS =
      List.of(
          AUTO,
          AUTO.asTrace().withTensor("a"),
          AUTO.withHeader(true).withRowNames(true),
          AUTO.withHeader(false).withRowNames(false).withDecimalComma(true),
          AUTO.withSkipLines(1).withTensor("dense"),
          AUTO.withBits(true).withIndexColumns(1),
          AUTO.withDelimiter(' ').withDecimalComma(false).withTensor("sparse_matrix"),
          AUTO.withEncoding(StandardCharsets.ISO_8859_1).withIndexColumns(2).withBits(false));

  private static final int LABELS = 26;
  private static final int NAMED_ALIST = 27;
  private static final int NAMED_MTX = 28;
  private static final int GZIP = 29;
  private static final int COMPRESSED_MAT = 30;
  private static final int ZIP_MEMBERS = 31;

  /** Lies between the names and the contents of a zip archive's members. */
  private static final String BETWEEN = "@@@";

  private FuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    int choice = input[input.length - 1] & 0xff;
    ReadOptions options = OPTIONS.get(choice % OPTIONS.size());
    byte[] content = Arrays.copyOf(input, input.length - 1);
    try {
      switch (choice / OPTIONS.size()) {
        case LABELS ->
            Labels.read(Samples.input(content, options)).forEach(FuzzTarget::requirePrintable);
        case NAMED_ALIST -> read("H.alist", content, options);
        case NAMED_MTX -> read("W.mtx", content, options);
        case GZIP -> read("W.gz", Samples.gzip(content), options);
        case COMPRESSED_MAT ->
            read(
                "W",
                content.length < 128 ? content : SavedVariablesTest.compressed(content),
                options);
        case ZIP_MEMBERS -> read("W", Samples.zip(0, members(content)), options);
        default -> read("W", content, options);
      }
    } catch (BadInputException e) {
      requirePrintable(e.getMessage());
    }
  }

  /** The input that stands for this zip archive. */
  static byte[] asMembers(Path archive) throws IOException {
    StringBuilder input = new StringBuilder();
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String content =
            new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1);
        input.append(entry.getName()).append(BETWEEN).append(content).append(BETWEEN);
      }
    }
    return input
        .append((char) (ZIP_MEMBERS * OPTIONS.size()))
        .toString()
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private static Map<String, byte[]> members(byte[] content) {
    String[] parts = new String(content, StandardCharsets.ISO_8859_1).split(BETWEEN, -1);
    Map<String, byte[]> members = new HashMap<>();
    for (int i = 0; i + 1 < parts.length; i += 2) {
      members.put(parts[i], parts[i + 1].getBytes(StandardCharsets.ISO_8859_1));
    }
    return members;
  }

  private static void read(String name, byte[] content, ReadOptions options) throws IOException {
    // Only a zip archive needs a real file.
    if (content.length < 2 || content[0] != 'P' || content[1] != 'K') {
      check(
          Formats.open(new Input(name, Samples.input(content, options).bytes, options.settings())));
      return;
    }
    Path path = Files.write(Files.createTempFile("fuzz", ".npz"), content);
    try {
      check(MatrixFiles.open(path, options));
    } finally {
      Files.delete(path);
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
