package dev.outpace.coordinator.core.members;

import dev.outpace.coding.model.Link;
import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * One direction of an emulated {@link Link}. It carries messages in order at the bandwidth, and
 * then adds the delay. Each message names its own link, since each batch may ask for another. They
 * take turns at the bandwidth, but none waits out another's delay.
 */
final class EmulatedLink<M> {
  private final class Passage {
    final M message;
    final long offeredNanos = loop.nanos();
    final long lengthNanos;
    final long delayNanos;
    final LongConsumer onArrival;
    final Runnable onWithdrawal;

    /** When its last byte is on the link. */
    long sentNanos = offeredNanos;

    /** Its place among those that arrive at the same moment. */
    long turn;

    Passage(M message, int bytes, Link link, LongConsumer onArrival, Runnable onWithdrawal) {
      this.message = message;
      this.lengthNanos = Math.round(link.sendingNanos(bytes));
      this.delayNanos = link.delayNanos();
      this.onArrival = onArrival;
      this.onWithdrawal = onWithdrawal;
    }

    long arrivalNanos() {
      return sentNanos + delayNanos;
    }
  }

  private final Loop loop;

  /** Back to back: each starts when the one before it has been sent. */
  private final Queue<Passage> sending = new ArrayDeque<>();

  private final Queue<Passage> flying =
      new PriorityQueue<>(
          Comparator.comparingLong(Passage::arrivalNanos).thenComparingLong(each -> each.turn));
  private long launched;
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
    Passage passage = new Passage(message, bytes, link, onArrival, onWithdrawal);
    freeNanos = Math.max(passage.offeredNanos, freeNanos) + passage.lengthNanos;
    passage.sentNanos = freeNanos;
    sending.add(passage);
    launchSent();
    schedule();
  }

  /** Sends a message of no size, ahead of all that are not yet wholly on the link. */
  void overtake(M message, Link link, Runnable onArrival) {
    if (link.equals(Link.IDEAL)) {
      onArrival.run();
      return;
    }
    launchSent();
    launch(new Passage(message, 0, link, nanos -> onArrival.run(), () -> {}));
    schedule();
  }

  /** Drops these messages, unless all of one is on the link. Those behind them move up. */
  void withdraw(Predicate<M> unwanted) {
    if (sending.isEmpty()) {
      return;
    }
    launchSent();
    Passage begun = sending.peek();
    List<Passage> dropped = take(sending, unwanted);
    freeNanos = loop.nanos();
    for (Passage passage : sending) {
      freeNanos = passage.equals(begun) ? passage.sentNanos : freeNanos + passage.lengthNanos;
      passage.sentNanos = freeNanos;
    }
    schedule();
    dropped.forEach(passage -> passage.onWithdrawal.run());
  }

  /** Drops these messages, however far they have come. */
  void discard(Predicate<M> unwanted) {
    withdraw(unwanted);
    take(flying, unwanted).forEach(passage -> passage.onWithdrawal.run());
    schedule();
  }

  /** Spares these messages, which are wholly on the link, the rest of their delay. */
  void expedite(Predicate<M> chosen) {
    take(flying, chosen).forEach(each -> each.onArrival.accept(loop.nanos() - each.offeredNanos));
    schedule();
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

  private List<Passage> take(Queue<Passage> queue, Predicate<M> chosen) {
    if (queue.isEmpty()) {
      return List.of();
    }
    List<Passage> taken = queue.stream().filter(each -> chosen.test(each.message)).toList();
    queue.removeIf(each -> chosen.test(each.message));
    return taken;
  }

  private void launchSent() {
    long now = loop.nanos();
    while (!sending.isEmpty() && sending.element().sentNanos <= now) {
      launch(sending.remove());
    }
  }

  private void launch(Passage passage) {
    passage.turn = launched++;
    flying.add(passage);
  }

  /** Wakes when the next message is sent or arrives, whichever comes first. */
  private void schedule() {
    timer.cancel();
    timer = Loop.Timer.NONE;
    if (!sending.isEmpty() || !flying.isEmpty()) {
      long next =
          Math.min(
              sending.isEmpty() ? Long.MAX_VALUE : sending.element().sentNanos,
              flying.isEmpty() ? Long.MAX_VALUE : flying.element().arrivalNanos());
      timer = loop.after(next - loop.nanos(), this::deliver);
    }
  }

  private void deliver() {
    long now = loop.nanos();
    launchSent();
    while (!flying.isEmpty() && flying.element().arrivalNanos() <= now) {
      Passage arrived = flying.remove();
      arrived.onArrival.accept(arrived.arrivalNanos() - arrived.offeredNanos);
    }
    schedule();
  }
}
