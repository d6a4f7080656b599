package dev.outpace.edge;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The one processor of an emulated node (Section II). Paced jobs get it one at a time, in order of
 * arrival. A job's turn starts when the last one's was due to end, and not when a timer fired, so
 * that late timers do not add up along a queue.
 */
final class PaceQueue {
  /** Something that takes a turn. */
  interface Customer {
    /** The turn started at this time, which is not in the future. */
    void takeUp(long startNanos);
  }

  private record Waiting(Customer customer, long sinceNanos) {}

  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private @Nullable Customer served;

  void join(Customer customer, long now) {
    if (served == null) {
      served = customer;
      customer.takeUp(now);
    } else {
      waiting.add(new Waiting(customer, now));
    }
  }

  /** Ends a turn as of {@code endNanos}, or gives up a place in the queue, which costs nothing. */
  void leave(Customer customer, long endNanos) {
    if (!customer.equals(served)) {
      waiting.removeIf(each -> each.customer().equals(customer));
      return;
    }
    Waiting next = waiting.poll();
    served = next == null ? null : next.customer();
    if (next != null) {
      next.customer().takeUp(Math.max(endNanos, next.sinceNanos()));
    }
  }
}
