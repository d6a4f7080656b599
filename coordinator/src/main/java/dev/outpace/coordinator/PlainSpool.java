package dev.outpace.coordinator;

import dev.outpace.v1.DenseRows;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;

/** The strips of a W whose field only its last value can settle, in a file without a name. */
final class PlainSpool implements Closeable {
  private final FileChannel file;

  PlainSpool(Path folder) throws IOException {
    this.file =
        FileChannel.open(
            Files.createTempFile(folder, ".", ".partial"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  void add(DenseRows strip) throws IOException {
    strip.writeDelimitedTo(Channels.newOutputStream(file));
  }

  void replay(Consumer<DenseRows> visitor) throws IOException {
    InputStream in = Channels.newInputStream(file.position(0));
    while (file.position() < file.size()) {
      visitor.accept(DenseRows.parseDelimitedFrom(in));
    }
  }

  /** Any thread may close it. */
  @Override
  public void close() throws IOException {
    file.close();
  }
}
