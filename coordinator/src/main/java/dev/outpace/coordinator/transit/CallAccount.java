package dev.outpace.coordinator.transit;

import dev.outpace.runtime.rpc.shortcut.MessageScanner;
import io.grpc.Context;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * What one call has in transit. An incoming message counts in full from its first five bytes until
 * it is parsed, and a reply until the network has taken it. Safe for many threads.
 */
final class CallAccount extends ServerStreamTracer {
  static final Context.Key<CallAccount> CURRENT = Context.key("call account");

  private final TransitBudget budget;
  private final long largestMessage;
  private final CompletableFuture<Status> refusal = new CompletableFuture<>();
  private final MessageScanner scanner = new MessageScanner();

  // Under this object's lock.
  private final Queue<Long> unparsed = new ArrayDeque<>();
  private long incoming;
  private long outgoing;
  private long received;
  private boolean handled;
  private boolean closed;

  CallAccount(TransitBudget budget, long largestMessage) {
    this.budget = budget;
    this.largestMessage = Math.min(largestMessage, budget.limit());
  }

  /** Whether these bytes may be buffered. After the first no, the call is refused. */
  boolean admit(ByteBuf data) {
    synchronized (this) {
      received += data.readableBytes();
    }
    return !refusal.isDone() && scanner.scan(data, this::announced);
  }

  private boolean announced(long length) {
    return fits(length, largestMessage) && take(MessageScanner.PREFIX_BYTES + length, 0);
  }

  /** Whether a reply of this size may be buffered. If not, the call is refused. */
  boolean admitReply(long length) {
    return fits(length, budget.limit()) && take(0, length);
  }

  private boolean fits(long length, long most) {
    if (length > most) {
      refuse(
          "A message of %d MiB is more than the %d MiB that this coordinator has memory for in such a call; raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS, or send less."
              .formatted(mebibytesAbove(length), most >> 20));
    }
    return length <= most;
  }

  private boolean take(long in, long out) {
    synchronized (this) {
      if (closed) {
        return false;
      }
      if (budget.tryTake(in + out, incoming + outgoing)) {
        incoming += in;
        outgoing += out;
        return true;
      }
    }
    refuse(
        "The cluster is full, with %d MiB of messages on their way; send fewer at once, or try again."
            .formatted(mebibytesAbove(budget.used())));
    return false;
  }

  void refuse(String why) {
    refusal.complete(Status.RESOURCE_EXHAUSTED.withDescription(why));
  }

  private static long mebibytesAbove(long bytes) {
    return (bytes + (1 << 20) - 1) >> 20;
  }

  /** A handler takes over: it must end the call if it is refused, and then {@link #close} this. */
  void handle(Consumer<Status> onRefusal) {
    synchronized (this) {
      handled = true;
    }
    var unused = refusal.thenAccept(onRefusal);
  }

  @Override
  public Context filterContext(Context context) {
    return context.withValue(CURRENT, this);
  }

  /** The message is whole, but it keeps its buffers until the handler's thread has parsed it. */
  @Override
  public synchronized void inboundMessageRead(int index, long wireBytes, long plainBytes) {
    unparsed.add(MessageScanner.PREFIX_BYTES + wireBytes);
  }

  synchronized void parsed() {
    long bytes = Math.min(incoming, unparsed.remove());
    incoming -= bytes;
    budget.giveBack(bytes);
  }

  synchronized void repliesSent() {
    budget.giveBack(outgoing);
    outgoing = 0;
  }

  synchronized long received() {
    return received;
  }

  /** A handler may still have a message to parse, and closes the account itself after that. */
  @Override
  public synchronized void streamClosed(Status status) {
    if (!handled) {
      close();
    }
  }

  synchronized void close() {
    closed = true;
    budget.giveBack(incoming + outgoing);
    incoming = 0;
    outgoing = 0;
  }
}
