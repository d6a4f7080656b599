package dev.outpace.runtime.rpc.shortcut;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import java.util.function.LongPredicate;

/**
 * Finds where messages start in one stream's bytes. On the wire, gRPC puts five bytes before each
 * message: a flag for compression, then the length, most significant byte first. HTTP/2 may cut the
 * stream anywhere, also inside this prefix.
 */
public final class MessageScanner {
  public static final int PREFIX_BYTES = 5;

  private int prefixBytesSeen;
  private long length;
  private long bodyBytesLeft;

  /** Whether the bytes so far end with a whole message. */
  boolean betweenMessages() {
    return prefixBytesSeen == 0 && bodyBytesLeft == 0;
  }

  /**
   * Reports the length of each message that these bytes announce, and leaves them unread. Returns
   * false as soon as one is not accepted.
   */
  public boolean scan(ByteBuf data, LongPredicate accept) {
    for (int at = data.readerIndex(); at < data.writerIndex(); ) {
      if (bodyBytesLeft > 0) {
        int skipped = (int) Math.min(bodyBytesLeft, data.writerIndex() - at);
        bodyBytesLeft -= skipped;
        at += skipped;
        continue;
      }
      int next = data.getUnsignedByte(at++);
      length = prefixBytesSeen == 0 ? 0 : (length << 8) | next;
      if (++prefixBytesSeen == PREFIX_BYTES) {
        prefixBytesSeen = 0;
        bodyBytesLeft = length;
        if (!accept.test(length)) {
          return false;
        }
      }
    }
    return true;
  }
}
