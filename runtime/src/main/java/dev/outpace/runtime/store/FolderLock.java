package dev.outpace.runtime.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second process out of a role's folder. The system releases it when the holder dies. */
public final class FolderLock implements Closeable {
  private final FileChannel channel;

  public FolderLock(Path folder) throws IOException {
    Path file = Files.createDirectories(folder).resolve(".lock");
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new IOException(
          "Another process already uses " + folder + "; stop it, or choose another --dir.");
    }
    PendingFile.sweep(folder);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
