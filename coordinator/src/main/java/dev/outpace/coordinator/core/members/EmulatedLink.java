package dev.outpace.coordinator.core.members;

import dev.outpace.coding.model.Link;
import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * One direction of an emulated {@link Link}. It carries messages in order at the bandwidth, and
 * then adds the delay. Each message names its own link, since each batch may ask for another.
 */
final class EmulatedLink<M> {
  private final class Passage {
    final M message;
    final long offeredNanos;
    final long delayNanos;
    final LongConsumer onArrival;
    final Runnable onWithdrawal;
    long startNanos;

    /** When its last byte is on the link. */
    long sentNanos;

    Passage(M message, long now, Link link, LongConsumer onArrival, Runnable onWithdrawal) {
      this.message = message;
      this.offeredNanos = now;
      this.delayNanos = link.delayNanos();
      this.onArrival = onArrival;
      this.onWithdrawal = onWithdrawal;
      this.sentNanos = now;
    }

    long arrivalNanos() {
      return sentNanos + delayNanos;
    }
  }

  private final Loop loop;

  /** Back to back: each starts when the one before it has been sent. */
  private final Queue<Passage> sending = new ArrayDeque<>();

  private final Queue<Passage> flying = new ArrayDeque<>();
  private long freeNanos;
  private Loop.Timer timer = Loop.Timer.NONE;

  EmulatedLink(Loop loop) {
    this.loop = loop;
    this.freeNanos = loop.nanos();
  }

  /** Runs one of the two callbacks. The first gets the time on the link, waiting included. */
  void send(M message, int bytes, Link link, LongConsumer onArrival, Runnable onWithdrawal) {
    if (link.equals(Link.IDEAL)) {
      onArrival.accept(0);
      return;
    }
    long now = loop.nanos();
    Passage passage = new Passage(message, now, link, onArrival, onWithdrawal);
    passage.startNanos = Math.max(now, freeNanos);
    passage.sentNanos = passage.startNanos + Math.round(link.sendingNanos(bytes));
    freeNanos = passage.sentNanos;
    sending.add(passage);
    schedule(now);
  }

  /** Sends a message of no size, ahead of all that are not yet wholly on the link. */
  void overtake(M message, Link link, Runnable onArrival) {
    if (link.equals(Link.IDEAL)) {
      onArrival.run();
      return;
    }
    long now = loop.nanos();
    launch(now);
    flying.add(new Passage(message, now, link, nanos -> onArrival.run(), () -> {}));
    schedule(now);
  }

  /** Drops these messages, unless all of one is on the link. Those behind them move up. */
  void withdraw(Predicate<M> unwanted) {
    if (sending.isEmpty()) {
      return;
    }
    long now = loop.nanos();
    launch(now);
    List<Passage> dropped = new ArrayList<>();
    long saved = 0;
    for (Iterator<Passage> each = sending.iterator(); each.hasNext(); ) {
      Passage passage = each.next();
      if (unwanted.test(passage.message)) {
        saved += passage.sentNanos - Math.max(now, passage.startNanos);
        each.remove();
        dropped.add(passage);
      } else {
        passage.startNanos -= saved;
        passage.sentNanos -= saved;
      }
    }
    freeNanos -= saved;
    schedule(now);
    dropped.forEach(passage -> passage.onWithdrawal.run());
  }

  /** Loses all that is on its way, as a stream does when it breaks. No callback runs. */
  void clear() {
    sending.clear();
    flying.clear();
    freeNanos = loop.nanos();
    timer.cancel();
  }

  long backlogNanos() {
    return Math.max(0, freeNanos - loop.nanos());
  }

  private void launch(long now) {
    while (!sending.isEmpty() && sending.element().sentNanos <= now) {
      flying.add(sending.remove());
    }
  }

  private void schedule(long now) {
    timer.cancel();
    Passage next = flying.isEmpty() ? sending.peek() : flying.peek();
    if (next != null) {
      timer = loop.after(next.arrivalNanos() - now, this::deliver);
    }
  }

  private void deliver() {
    long now = loop.nanos();
    launch(now);
    while (!flying.isEmpty() && flying.element().arrivalNanos() <= now) {
      Passage arrived = flying.remove();
      arrived.onArrival.accept(arrived.arrivalNanos() - arrived.offeredNanos);
    }
    schedule(loop.nanos());
  }
}
