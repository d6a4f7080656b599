package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BinaryFormatsTest {
  private static final byte[] SMALL = Samples.npy("|i1", false, "2, 2", new byte[] {1, 2, 3, -4});

  @TempDir Path folder;

  static Stream<Arguments> everyTypeInBothByteOrders() {
    return Stream.of(
        arguments("b1", "01", 1),
        arguments("i1", "fe", -2),
        arguments("u1", "fe", 254),
        arguments("i2", "fffe", -2),
        arguments("u2", "fffe", 65534),
        arguments("i4", "fffffffe", -2),
        arguments("u4", "fffffffe", 4294967294.0),
        arguments("i8", "ffe0000000000001", 1 - 0x1p53),
        arguments("u8", "001fffffffffffff", 0x1p53 - 1),
        arguments("f2", "c100", -2.5),
        arguments("f2", "0001", 0x1p-24),
        arguments("f2", "7bff", 65504),
        arguments("f2", "fc00", Double.NEGATIVE_INFINITY),
        arguments("f4", "c0200000", -2.5),
        arguments("f8", "c004000000000000", -2.5));
  }

  @ParameterizedTest
  @MethodSource
  void everyTypeInBothByteOrders(String code, String bigEndian, double value) throws IOException {
    byte[] big = Samples.hex(bigEndian);
    byte[] little = new byte[big.length];
    for (int i = 0; i < big.length; i++) {
      little[i] = big[big.length - 1 - i];
    }
    assertThat(Samples.open(Samples.npy(">" + code, false, "1,", big)).toRows()[0])
        .containsExactly(value);
    assertThat(Samples.open(Samples.npy("<" + code, false, "1,", little)).toRows()[0])
        .containsExactly(value);
  }

  static Stream<Arguments> refusals() throws IOException {
    byte[] none = new byte[0];
    String tensor = "{'w':{'dtype':'%s','shape':[2],'data_offsets':[%s]}}";
    return Stream.of(
        arguments(Samples.npy("|O", false, "1,", none), "never loaded"),
        arguments(Samples.npy("<c16", false, "1,", none), "complex"),
        arguments(Samples.npy("[('a', '<i4')]", false, "1,", none), "named fields"),
        arguments(Samples.npy("<f4", false, "0, 3", none), "empty array"),
        arguments(Samples.npy("<f4", false, "", none), "without a shape"),
        arguments(Samples.npy("<f4", false, "-1, 3", none), "no valid shape"),
        arguments(Samples.npy("<f4", false, "100000, 100000", none), "truncated"),
        arguments(Samples.npy("<f4", false, "4294967296, 4294967296", none), "past the limit"),
        arguments(
            Samples.npy(">i8", false, "1, 2", Samples.hex("0000000000000001 0020000000000001")),
            "9007199254740993 at row 1, column 2"),
        arguments(
            Samples.npy(">u8", true, "2, 2", Samples.hex("00".repeat(8) + "ff".repeat(24))),
            "18446744073709551615 at row 2, column 1"),
        arguments(Samples.safetensors(tensor.formatted("F8_E4M3", "0,2"), none), "'F8_E4M3'"),
        arguments(Samples.safetensors(tensor.formatted("F32", "0,4"), new byte[8]), "data_offsets"),
        arguments(Samples.safetensors(tensor.formatted("F32", "4,12"), new byte[8]), "truncated"),
        arguments(Samples.safetensors("{'w':1,'w':2}", none), "JSON"),
        arguments(Samples.hex("ffffff7f00000000 7b7d"), "claims more than the file holds"),
        arguments(Samples.hex("8004 95"), "pickle"),
        arguments(Samples.hex("0000 0000 0000 0102"), "neither text"),
        arguments(Samples.zip(6, Map.of("m/data.pkl", none)), "PyTorch"),
        arguments(Samples.zip(6, Map.of("[Content_Types].xml", none)), "save the sheet as CSV"),
        arguments(
            Samples.zip(6, Map.of("a.npy", SMALL, "b.npy", SMALL)),
            "('a', 'b'); choose one with --tensor"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(byte[] content, String cause) {
    assertThatThrownBy(() -> open("file", content, ReadOptions.AUTO).toRows())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aFileCutAnywhereIsRefused() throws IOException {
    String index = "{'w':{'dtype':'U8','shape':[2],'data_offsets':[0,2]}}";
    Map<String, byte[]> files =
        Map.of(
            "w.npy", SMALL,
            "w.npy.gz", Samples.gzip(SMALL),
            "w.npz", Samples.zip(6, Map.of("w.npy", SMALL)),
            "w.safetensors", Samples.safetensors(index, new byte[2]));
    for (var file : files.entrySet()) {
      assertThat(open(file.getKey(), file.getValue(), ReadOptions.AUTO).toRows().length)
          .isEqualTo(2);
      for (int length = 0; length < file.getValue().length; length++) {
        byte[] cut = Arrays.copyOf(file.getValue(), length);
        assertThatThrownBy(() -> open(file.getKey(), cut, ReadOptions.AUTO).toRows())
            .isInstanceOf(BadInputException.class);
      }
    }
  }

  @Test
  void tensorsAreChosenByName() throws IOException {
    byte[] npz = Samples.zip(6, Map.of("a.npy", new byte[1], "b.npy", SMALL));
    assertThat(open("m.npz", npz, ReadOptions.AUTO.withTensor("b")).toRows())
        .isDeepEqualTo(Samples.matrix("1 2 / 3 -4"));
    assertThatThrownBy(() -> open("m.npz", npz, ReadOptions.AUTO.withTensor("c")))
        .hasMessageContaining("no tensor 'c', only 'a', 'b'");
    String index = "{'__metadata__':{},'w':{'dtype':'BF16','shape':[1,2],'data_offsets':[1,5]}}";
    assertThat(Samples.open(Samples.safetensors(index, Samples.hex("00 803f 20c0"))).toRows())
        .isDeepEqualTo(Samples.matrix("1 -2.5"));
  }

  @Test
  void aFlippedBitInAnArchiveIsNoticed() throws IOException {
    byte[] npz =
        Samples.zip(0, Map.of("w.npy", Samples.npy("|u1", false, "900, 900", new byte[810_000])));
    npz[npz.length - 1000] ^= 1;
    MatrixFile file = open("w.npz", npz, ReadOptions.AUTO);
    assertThatThrownBy(file::toRows).hasMessageContaining("damaged zip");
  }

  @Test
  void aFileThatChangesBetweenReadsIsRefused() throws IOException {
    MatrixFile file = open("w.npy", SMALL, ReadOptions.AUTO);
    Files.write(folder.resolve("w.npy"), Samples.npy("|i1", false, "1, 5", new byte[5]));
    assertThatThrownBy(file::toRows).hasMessageContaining("changed while");
  }

  private MatrixFile open(String name, byte[] content, ReadOptions options) throws IOException {
    return MatrixFiles.open(Files.write(folder.resolve(name), content), options);
  }
}
