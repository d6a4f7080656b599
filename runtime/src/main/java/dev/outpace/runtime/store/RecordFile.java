package dev.outpace.runtime.store;

import com.google.protobuf.Parser;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * An open file whose records are read in any order. It stays readable when it is renamed, replaced
 * or removed. Safe for many threads, and unlike a channel it survives their being interrupted.
 */
public final class RecordFile implements Closeable {
  private final Path name;
  private final RandomAccessFile file;
  private final long bytes;

  /** Opens {@code path}, and calls it {@code name} in errors. */
  public RecordFile(Path path, Path name) throws IOException {
    this.name = name;
    this.file = new RandomAccessFile(path.toFile(), "r");
    this.bytes = file.length();
  }

  public long bytes() {
    return bytes;
  }

  /** So many of the file's bytes, as they are. */
  public byte[] read(long offset, int length) throws IOException {
    byte[] content = new byte[length];
    read(offset, content, length);
    return content;
  }

  /** The same, into the start of an array. */
  public void read(long offset, byte[] into, int length) throws IOException {
    try {
      synchronized (file) {
        file.seek(offset);
        file.readFully(into, 0, length);
      }
    } catch (EOFException e) {
      throw new DamagedFileException(name, "it is cut short");
    }
  }

  /** Maps a part of the file. Interrupting the caller closes the file for all. */
  public ByteBuffer map(long offset, long length) throws IOException {
    return file.getChannel().map(FileChannel.MapMode.READ_ONLY, offset, length);
  }

  public <T> T read(RecordPlace place, Parser<T> parser) throws IOException {
    byte[] message = read(place.offset(), place.length());
    if (RecordPlace.checksum(message, message.length) != place.checksum()) {
      throw new DamagedFileException(name, "a checksum does not match");
    }
    return RecordReader.parse(message, parser);
  }

  @Override
  public void close() throws IOException {
    synchronized (file) {
      file.close();
    }
  }
}
