package dev.outpace.client.files;

import dev.outpace.client.files.table.RulesTest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Small files of every format, from which the fuzzer starts. Most are the tests' own examples. */
public final class FuzzSeeds {
  private FuzzSeeds() {}

  /** Writes the seeds into the folder that is named. */
  public static void main(String[] args) throws IOException {
    int count = 0;
    for (byte[] seed : all()) {
      Files.write(Path.of(args[0], "seed-" + count++), seed);
    }
  }

  /** Inputs for {@link FuzzTarget}. */
  static List<byte[]> all() throws IOException {
    byte[] npy = Samples.npy("<f2", true, "2, 3", new byte[12]);
    List<byte[]> files = new ArrayList<>();
    files.add(npy);
    files.add(Samples.npy(">i8", false, "2,", new byte[16]));
    files.add(Samples.gzip(npy));
    files.add(Samples.zip(0, Map.of("a.npy", npy)));
    files.add(
        Samples.safetensors(
            "{'a':{'dtype':'I64','shape':[2],'data_offsets':[0,16]}}", new byte[16]));
    BinaryFormatsTest.refusals().forEach(sample -> files.add((byte[]) sample.get()[0]));
    files.add(SavedVariablesTest.sparseLogical());
    files.add(SavedVariablesTest.compressed(SavedVariablesTest.sparseLogical()));
    files.add(Files.readAllBytes(Samples.resource("octave/v4.mat")));
    files.addAll(eachVariable(Files.readAllBytes(Samples.resource("octave/v6.mat"))));
    try (Stream<Path> misread = Files.list(Samples.resource("misread"))) {
      for (Path file : misread.sorted().toList()) {
        files.add(Files.readAllBytes(file));
      }
    }
    texts().forEach(text -> files.add(text.getBytes(StandardCharsets.UTF_8)));
    files.add("\ufeffa,1\nb,2\n".getBytes(StandardCharsets.UTF_16LE));
    List<byte[]> seeds = new ArrayList<>();
    files.forEach(file -> seeds.add(Arrays.copyOf(file, file.length + 1)));
    for (String name : List.of("csr", "csc", "coo")) {
      seeds.add(FuzzTarget.asMembers(Samples.resource("scipy/" + name + ".npz")));
    }
    return seeds;
  }

  private static Stream<String> texts() throws IOException {
    Stream<String> examples =
        Stream.of(
                TableTest.savedForms(),
                TableTest.ambiguousFilesNameTheFlagThatSettlesThem(),
                TableTest.refusals(),
                SavedVariablesTest.formsOfOtherVersions(),
                SavedVariablesTest.refusals(),
                WordVectorsTest.refusals())
            .flatMap(samples -> samples.map(sample -> (String) sample.get()[0]));
    return Stream.of(
            examples,
            RulesTest.examples().map(sample -> ((String) sample.get()[1]).replace('|', '\n')),
            MatrixMarketTest.readings()
                .map(sample -> "%%MatrixMarket " + ((String) sample.get()[0]).replace('|', '\n')),
            Stream.of(Files.readString(Samples.resource("octave/text.mat")).split("\n{3,}", -1)),
            Stream.of(WordVectorsTest.vectors(List.of("the", "#", "a b"), 25)))
        .flatMap(texts -> texts.filter(text -> text.length() < 1000));
  }

  /** An uncompressed MAT-file, as a file for each of its variables. */
  private static List<byte[]> eachVariable(byte[] mat) {
    ByteBuffer file = ByteBuffer.wrap(mat).order(ByteOrder.LITTLE_ENDIAN);
    List<byte[]> files = new ArrayList<>();
    for (int at = 128, size; at < mat.length; at += size) {
      size = 8 + file.getInt(at + 4);
      files.add(ByteBuffer.allocate(128 + size).put(mat, 0, 128).put(mat, at, size).array());
    }
    return files;
  }
}
