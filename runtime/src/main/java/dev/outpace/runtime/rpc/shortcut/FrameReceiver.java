package dev.outpace.runtime.rpc.shortcut;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.MethodDescriptor;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands a call the frames that are one whole message, unless gRPC holds an earlier message or the
 * call has asked for none. For the network thread.
 */
final class FrameReceiver<M> {
  private final Parser<? extends MessageLite> parser;
  private final Class<M> type;
  private final MessageScanner scanner = new MessageScanner();
  private @Nullable Consumer<M> listener;

  /** Messages of which gRPC has been given bytes, and which it has not delivered. */
  private long heldByGrpc;

  /** What the call has asked for and not got, by either way. */
  private long wanted;

  /** What gRPC has been asked for and has not delivered. Never less than {@link #wanted}. */
  private long askedOfGrpc;

  FrameReceiver(MethodDescriptor.Marshaller<M> marshaller) {
    var prototypes = (MethodDescriptor.PrototypeMarshaller<M>) marshaller;
    type = prototypes.getMessageClass();
    parser =
        ((MessageLite) Objects.requireNonNull(prototypes.getMessagePrototype())).getParserForType();
  }

  void deliverTo(Consumer<M> listener) {
    this.listener = listener;
  }

  /** The call wants no more messages. */
  void end() {
    listener = null;
  }

  /** Notes that the call wants more messages, and returns how many of them to ask of gRPC. */
  int request(int messages) {
    wanted += messages;
    int more = (int) Math.max(0, wanted - askedOfGrpc);
    askedOfGrpc += more;
    return more;
  }

  void deliveredByGrpc() {
    heldByGrpc--;
    askedOfGrpc--;
    wanted = Math.max(0, wanted - 1);
  }

  /** False if the frame is gRPC's to read, which then also reports a malformed message. */
  boolean take(ByteBuf frame, boolean last) {
    Consumer<M> to = listener;
    boolean idle = heldByGrpc == 0 && scanner.betweenMessages();
    M message = to != null && idle && wanted > 0 && !last ? parse(frame) : null;
    if (to == null || message == null) {
      scanner.scan(frame, length -> ++heldByGrpc > 0);
      return false;
    }
    wanted--;
    to.accept(message);
    return true;
  }

  private @Nullable M parse(ByteBuf frame) {
    int at = frame.readerIndex();
    int length = frame.readableBytes() - MessageScanner.PREFIX_BYTES;
    if (length < 0 || frame.getByte(at) != 0 || frame.getInt(at + 1) != length) {
      return null;
    }
    byte[] bytes = new byte[length];
    frame.getBytes(at + MessageScanner.PREFIX_BYTES, bytes);
    try {
      // Nothing changes the array, so the message's matrix may stay in it.
      CodedInputStream in = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
      in.enableAliasing(true);
      return type.cast(parser.parseFrom(in));
    } catch (InvalidProtocolBufferException e) {
      return null;
    }
  }
}
