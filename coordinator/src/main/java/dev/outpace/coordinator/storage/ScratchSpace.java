package dev.outpace.coordinator.storage;

import dev.outpace.runtime.Heap;
import dev.outpace.runtime.store.DiskSpace;
import dev.outpace.runtime.store.PendingFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Bytes that are needed for a while, and never after a restart. Many threads may read them. */
interface ScratchSpace extends Closeable {
  /** So few bytes are not worth a file. */
  int SMALL_BYTES = 1 << 20;

  /** Room for so many bytes in the folder, or in the heap if that has room and the disk has not. */
  static ScratchSpace of(Path folder, long bytes) throws IOException {
    if (bytes <= SMALL_BYTES
        || (!DiskSpace.hasRoomFor(folder, bytes)
            && bytes < Integer.MAX_VALUE / 2
            && Heap.hasRoomFor(2 * bytes))) {
      return new InHeap(ByteBuffer.allocate((int) bytes));
    }
    DiskSpace.require(folder, bytes, "the coded rows");
    return new OnDisk(PendingFile.nameless(folder));
  }

  void write(long offset, ByteBuffer bytes) throws IOException;

  /** Fills a buffer from its start to its limit. */
  void read(long offset, ByteBuffer into) throws IOException;

  record InHeap(ByteBuffer content) implements ScratchSpace {
    @Override
    public void write(long offset, ByteBuffer bytes) {
      content.put((int) offset, bytes, bytes.position(), bytes.remaining());
    }

    @Override
    public void read(long offset, ByteBuffer into) {
      into.put(0, content, (int) offset, into.limit());
    }

    @Override
    public void close() {}
  }

  record OnDisk(FileChannel file) implements ScratchSpace {
    @Override
    public void write(long offset, ByteBuffer bytes) throws IOException {
      for (long at = offset; bytes.hasRemaining(); ) {
        at += file.write(bytes, at);
      }
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
      while (into.hasRemaining()) {
        if (file.read(into, offset + into.position()) < 0) {
          throw new EOFException("A scratch file is cut short.");
        }
      }
      into.flip();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
