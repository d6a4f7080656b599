package dev.outpace.client.files.input;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A regular file, which must stay as it was when it was first opened. */
public final class FileBytes implements Bytes {
  /** The JDK copies through native memory of the size of each read. */
  private static final int LARGEST_READ = 1 << 20;

  public final Path path;
  private final BasicFileAttributes first;

  private FileBytes(Path path, BasicFileAttributes first) {
    this.path = path;
    this.first = first;
  }

  /** The content at a path. A pipe can be read only once, so it is copied. */
  public static Bytes of(Path path) throws IOException {
    if (Files.notExists(path)) {
      throw new BadInputException(path + " does not exist; check the path.");
    }
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw new BadInputException(path + " is a folder; name a file in it.");
    }
    if (attributes.isRegularFile()) {
      return new FileBytes(path, attributes);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return Scratch.copyOf(path.toString(), in);
    }
  }

  @Override
  public long size() {
    return first.size();
  }

  @Override
  public InputStream open() throws IOException {
    requireUnchanged();
    FileChannel channel = FileChannel.open(path);
    return new PositionalStream() {
      @Override
      int readAt(long position, byte[] into, int offset, int length) throws IOException {
        return channel.read(
            ByteBuffer.wrap(into, offset, Math.min(length, LARGEST_READ)), position);
      }

      @Override
      public void close() throws IOException {
        channel.close();
        requireUnchanged();
      }
    };
  }

  public void requireUnchanged() throws IOException {
    BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
    if (now.size() != first.size()
        || !now.lastModifiedTime().equals(first.lastModifiedTime())
        || !Objects.equals(now.fileKey(), first.fileKey())) {
      throw new BadInputException(
          path + " changed while it was being read; try again once it is fully written.");
    }
  }
}
