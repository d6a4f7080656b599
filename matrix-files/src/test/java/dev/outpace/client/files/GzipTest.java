package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GzipTest {
  @TempDir Path folder;

  private MatrixFile open(byte[]... members) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(members).forEach(all::writeBytes);
    return MatrixFiles.open(Files.write(folder.resolve("W.gz"), all.toByteArray()));
  }

  private static byte[] member(String text) throws IOException {
    return Samples.gzip(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Spaces that deflate stores as they are, so that the member has exactly this size. */
  private static byte[] storedMember(String text, int size) throws IOException {
    for (int spaces = size - 60; ; spaces++) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (OutputStream out =
          new GZIPOutputStream(bytes) {
            {
              def.setLevel(0);
            }
          }) {
        out.write((" ".repeat(spaces) + text).getBytes(StandardCharsets.UTF_8));
      }
      if (bytes.size() >= size) {
        return bytes.toByteArray();
      }
    }
  }

  @Test
  void aLaterMemberIsReadWhereverTheOneBeforeEnds() throws IOException {
    for (int size = (1 << 16) - 30; size < (1 << 16) + 24; size += 3) {
      assertThat(open(storedMember("5,7\n", size), member("3,4\n"), member("")).toRows())
          .as("after %d bytes", size)
          .isDeepEqualTo(Samples.matrix("5 7 / 3 4"));
    }
  }

  @Test
  void zerosMayFollowTheLastMember() throws IOException {
    assertThat(open(member("5\n"), member("3\n"), new byte[512]).rows()).isEqualTo(2);
  }

  @Test
  void aLaterMemberThatIsCutShortOrNoMemberIsRefused() throws IOException {
    byte[] second = member("3\n");
    List<byte[]> ends = new ArrayList<>(List.of("3\n".getBytes(StandardCharsets.UTF_8)));
    IntStream.range(1, second.length).forEach(length -> ends.add(Arrays.copyOf(second, length)));
    for (byte[] end : ends) {
      assertThatThrownBy(() -> open(member("5\n"), end)).hasMessageContaining("damaged gzip");
    }
  }

  @Test
  void anAppendedArrayIsNotDropped() throws IOException {
    byte[] array = Samples.gzip(Samples.npy("|u1", false, "2,", new byte[2]));
    assertThatThrownBy(() -> open(array, array)).hasMessageContaining("several arrays");
  }
}
