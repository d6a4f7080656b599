package dev.outpace.runtime.rpc;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.buffer.ByteBufAllocator;
import io.grpc.netty.shaded.io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import org.jspecify.annotations.Nullable;

/**
 * The buffer into which all sockets of one loop are read. It is replaced only when something has
 * kept a part of it, so a small message costs no allocation, and a large one few reads.
 */
final class ReadBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
  private static final int BYTES = 64 << 10;

  /** After these, other sockets get their turn. */
  private static final int READS_IN_A_ROW = 16;

  private @Nullable ByteBuf buffer;

  ReadBuffer() {
    super(READS_IN_A_ROW);
  }

  @Override
  @SuppressWarnings("deprecation") // Netty still declares this method with its older type.
  public Handle newHandle() {
    return new MaxMessageHandle() {
      @Override
      public int guess() {
        return BYTES;
      }

      @Override
      public ByteBuf allocate(ByteBufAllocator pool) {
        ByteBuf free = buffer;
        if (free == null || free.refCnt() > 1) {
          release();
          free = pool.ioBuffer(BYTES, BYTES);
          buffer = free;
        }
        return free.clear().retain();
      }
    };
  }

  void release() {
    if (buffer != null) {
      buffer.release();
      buffer = null;
    }
  }
}
