package dev.outpace.coordinator.inference;

import dev.outpace.runtime.store.DiskSpace;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.v1.DenseRows;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The strips of a W whose field only its last value can settle, in a file without a name. */
final class StripSpool implements Closeable {
  private final Path folder;
  private final FileChannel file;

  StripSpool(Path folder) throws IOException {
    this.folder = folder;
    this.file = PendingFile.nameless(folder);
  }

  void add(DenseRows strip) throws IOException {
    DiskSpace.require(folder, strip.getSerializedSize(), "the next rows of W");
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
