package dev.outpace.runtime.link;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.Flow;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Piece;
import dev.outpace.v1.ToEdge;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One end of the stream between a node and the coordinator, for the loop's thread.
 *
 * <p>Only small frames go onto the stream, and only as many as the {@linkplain FlowControl window}
 * allows. The rest waits here, where a heartbeat or a stop can overtake it, and where the messages
 * of a batch that has ended can be withdrawn. A small message on a free link leaves at once, in one
 * frame.
 *
 * @param <O> what this end sends
 * @param <I> what it receives
 */
public final class Conduit<O extends MessageLite, I extends MessageLite> {
  /**
   * An end that hears frames answers this often, even if the heartbeats are held up behind them.
   */
  private static final long QUIET_NANOS = 300_000_000;

  private final class Waiting {
    final O message;
    final ByteString entries;
    final Runnable whenGone;
    int sentBytes;

    Waiting(O message, Runnable whenGone) {
      this.message = message;
      this.entries = outgoing.entries(message);
      this.whenGone = whenGone;
    }
  }

  private final Loop loop;
  private final Peer<O> peer;
  private final Frames<O> outgoing;
  private final Frames<I> incoming;
  private final FlowControl flow;
  private final Reassembly reassembly;
  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private long waitingBytes;
  private long messagesInPieces;
  private long spokeNanos;

  private Conduit(
      Loop loop, Peer<O> peer, Frames<O> outgoing, Frames<I> incoming, LongSupplier roomBytes) {
    this.loop = loop;
    this.peer = peer;
    this.outgoing = outgoing;
    this.incoming = incoming;
    this.flow = new FlowControl(peer.pieceBytes());
    this.reassembly = new Reassembly(roomBytes);
    this.spokeNanos = loop.nanos();
  }

  /** The coordinator's end. */
  public static Conduit<ToEdge, FromEdge> toNode(Loop loop, Peer<ToEdge> peer) {
    return new Conduit<>(
        loop, peer, new Frames.Down(), new Frames.Up(), () -> Limits.MESSAGE_BYTES);
  }

  /** A node's end. A message is lost if its pieces outgrow {@code roomBytes}. */
  public static Conduit<FromEdge, ToEdge> toCoordinator(
      Loop loop, Peer<FromEdge> peer, LongSupplier roomBytes) {
    return new Conduit<>(loop, peer, new Frames.Up(), new Frames.Down(), roomBytes);
  }

  /** Sends a message without a matrix ahead of all that wait, whatever the window. */
  public void sendNow(O message) {
    emit(message, null);
  }

  /** Sends a message in its turn. {@code whenGone} runs once it has left or been withdrawn. */
  public void send(O message, Runnable whenGone) {
    Waiting last = new Waiting(message, whenGone);
    waiting.add(last);
    waitingBytes += last.entries.size();
    pump();
  }

  /** Whether this message would leave now, in one frame. */
  public boolean leavesAtOnce(O message) {
    return waiting.isEmpty()
        && flow.open()
        && outgoing.entries(message).size() <= flow.pieceBytes();
  }

  /** Drops these messages, unless all of one has left. */
  public void withdraw(Predicate<O> unwanted) {
    if (waiting.isEmpty()) {
      return;
    }
    List<Waiting> dropped = waiting.stream().filter(each -> unwanted.test(each.message)).toList();
    waiting.removeAll(dropped);
    dropped.forEach(each -> waitingBytes -= each.entries.size() - each.sentBytes);
    dropped.forEach(each -> each.whenGone.run());
  }

  /** Takes a frame from the other end, and hands on the message that it completes, if any. */
  public void receive(I frame, Consumer<I> handler) {
    long now = loop.nanos();
    Flow stamp = incoming.flow(frame);
    boolean latest = flow.arrived(stamp, now);
    if (latest) {
      reassembly.senderIsOn(stamp.getMessage());
    }
    Piece piece = incoming.piece(frame);
    boolean blank = incoming.isBlank(frame);
    if (piece == null && !blank) {
      handler.accept(frame);
    } else if (piece != null && latest) {
      reassembly.add(piece);
      ByteString entries = blank ? null : reassembly.take();
      if (entries != null) {
        handler.accept(incoming.withEntries(frame, entries));
      }
    }
    pump();
    if (flow.replyOwed() || ((piece != null || !blank) && now - spokeNanos > QUIET_NANOS)) {
      emit(outgoing.blank(), null);
    }
  }

  /** What the link carries in about one round trip and 40 ms. */
  public long windowBytes() {
    return flow.windowBytes();
  }

  /** The time for these bytes to leave behind those that wait, and for a reply to come back. */
  public long roundTripNanos(long bytesOut, long bytesBack) {
    return flow.roundTripNanos(waitingBytes + bytesOut, bytesBack);
  }

  private void pump() {
    while (!waiting.isEmpty() && flow.open()) {
      Waiting head = waiting.element();
      int from = head.sentBytes;
      int to = from + Math.min(head.entries.size() - from, flow.pieceBytes());
      boolean last = to == head.entries.size();
      head.sentBytes = to;
      waitingBytes -= to - from;
      if (from == 0 && last) {
        emit(head.message, null);
      } else {
        messagesInPieces += from == 0 ? 1 : 0;
        emit(
            last ? outgoing.withEntries(head.message, ByteString.EMPTY) : outgoing.blank(),
            Piece.newBuilder()
                .setOffset(from)
                .setEntries(head.entries.substring(from, to))
                .build());
      }
      if (last) {
        waiting.remove().whenGone.run();
      }
    }
    if (!waiting.isEmpty() && flow.stuck()) {
      emit(outgoing.blank(), null);
    }
  }

  private void emit(O message, @Nullable Piece piece) {
    spokeNanos = loop.nanos();
    int bytes = message.getSerializedSize() + (piece == null ? 0 : piece.getEntries().size());
    Flow.Builder stamp = flow.stamp(bytes, spokeNanos);
    Waiting head = waiting.peek();
    if (piece != null || (head != null && head.sentBytes > 0)) {
      stamp.setMessage(messagesInPieces);
    }
    peer.send(outgoing.stamped(message, stamp, piece));
  }
}
