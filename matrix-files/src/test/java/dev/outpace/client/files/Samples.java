package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.outpace.client.files.input.Bytes;
import dev.outpace.client.files.input.Input;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds files for the tests. */
public final class Samples {
  private Samples() {}

  private static final class MemoryBytes implements Bytes {
    private final byte[] content;

    MemoryBytes(byte[] content) {
      this.content = content;
    }

    @Override
    public long size() {
      return content.length;
    }

    @Override
    public InputStream open() {
      return new ByteArrayInputStream(content);
    }
  }

  public static Input input(byte[] content, ReadOptions options) {
    return new Input("sample", new MemoryBytes(content), options.settings());
  }

  static MatrixFile open(byte[] content) throws IOException {
    return Formats.open(input(content, ReadOptions.AUTO));
  }

  static MatrixFile open(String text) throws IOException {
    return open(text, ReadOptions.AUTO);
  }

  public static MatrixFile open(String text, ReadOptions options) throws IOException {
    return Formats.open(input(text.getBytes(StandardCharsets.UTF_8), options));
  }

  /** Rows written as "1 2 / 3 4". */
  public static double[][] matrix(String rows) {
    return Stream.of(rows.split("/", -1))
        .map(
            row -> Stream.of(row.strip().split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static byte[] npy(String descr, boolean fortran, String shape, byte[] data) {
    String header =
        "{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(
                descr.startsWith("[") ? descr : "'" + descr + "'",
                fortran ? "True" : "False",
                shape);
    return ByteBuffer.allocate(10 + header.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(hex("934e554d5059 0100"))
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.US_ASCII))
        .put(data)
        .array();
  }

  static byte[] safetensors(String index, byte[] data) {
    return ByteBuffer.allocate(8 + index.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(index.length())
        .put(index.replace('\'', '"').getBytes(StandardCharsets.US_ASCII))
        .put(data)
        .array();
  }

  static byte[] zip(int level, Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(level);
      for (var member : new TreeMap<>(members).entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** A file or folder of this module's test resources. */
  static Path resource(String name) {
    return Path.of(System.getProperty("outpace.root"), "matrix-files/src/test/resources", name);
  }

  /** A folder of the public data that OUTPACE_TEST_DATA names. If none is named, skips the test. */
  static Path data(String folder) {
    String named = System.getenv().getOrDefault("OUTPACE_TEST_DATA", "");
    assumeFalse(named.isEmpty(), "needs the folder of public data in OUTPACE_TEST_DATA");
    Path path = Path.of(System.getProperty("outpace.root")).resolve(named).resolve(folder);
    assertThat(path).as("the folder named by OUTPACE_TEST_DATA").isDirectory();
    return path;
  }
}
