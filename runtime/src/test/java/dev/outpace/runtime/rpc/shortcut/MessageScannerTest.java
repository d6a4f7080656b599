package dev.outpace.runtime.rpc.shortcut;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessageScannerTest {
  @Test
  void findsEveryLengthHoweverTheStreamIsCut() {
    List<Long> lengths = List.of(3L, 0L, 0L, 200L, 1L, 300L);
    ByteBuffer wire = ByteBuffer.allocate(534);
    lengths.forEach(n -> wire.put((byte) 1).putInt(n.intValue()).put(new byte[n.intValue()]));

    for (int frame = 1; frame <= wire.capacity(); frame++) {
      MessageScanner scanner = new MessageScanner();
      List<Long> found = new ArrayList<>();
      for (int at = 0; at < wire.capacity(); at += frame) {
        int size = Math.min(frame, wire.capacity() - at);
        ByteBuf data = Unpooled.wrappedBuffer(wire.array(), at, size);
        assertThat(scanner.scan(data, found::add)).isTrue();
        assertThat(data.readableBytes()).isEqualTo(size);
      }
      assertThat(found).as("frames of %d", frame).isEqualTo(lengths);
    }
  }

  @Test
  void aLengthIsUnsigned() {
    ByteBuf data = Unpooled.wrappedBuffer(new byte[] {0, -1, -1, -1, -1});

    assertThat(new MessageScanner().scan(data, length -> length < (1L << 32) - 1)).isFalse();
  }
}
