package dev.outpace.client.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets queries out in order, and no more at once than an idle cluster has memory for. A query of 10
 * vectors, on a model of which the cluster can serve 40 at once, takes a quarter of the window.
 */
final class SendWindow {
  /** Shares are whole numbers, so that giving them back leaves no rounding error behind. */
  private static final long WHOLE = 1L << 30;

  private final Deque<PendingQuery> waiting = new ArrayDeque<>();
  private final Set<PendingQuery> sent = new LinkedHashSet<>();
  private long taken;

  void add(PendingQuery query) {
    waiting.add(query);
  }

  /** The next query, which now counts as sent, or null if there is none or it has to wait. */
  @Nullable PendingQuery next() {
    PendingQuery query = waiting.peek();
    // A query that is too large by itself still goes, and the coordinator says why it cannot.
    if (query == null || (!sent.isEmpty() && taken + share(query) > WHOLE)) {
      return null;
    }
    sent.add(waiting.remove());
    taken += share(query);
    return query;
  }

  void remove(PendingQuery query) {
    if (sent.remove(query)) {
      taken -= share(query);
    } else {
      waiting.remove(query);
    }
  }

  List<PendingQuery> sent() {
    return List.copyOf(sent);
  }

  /** Puts what was sent back at the head of the queue, for a new stream. */
  void rewind() {
    List<PendingQuery> again = sent();
    for (int i = again.size() - 1; i >= 0; i--) {
      waiting.addFirst(again.get(i));
    }
    sent.clear();
    taken = 0;
  }

  boolean isEmpty() {
    return sent.isEmpty() && waiting.isEmpty();
  }

  private static long share(PendingQuery query) {
    if (query.alone) {
      return WHOLE + 1;
    }
    return query.paced
        ? WHOLE * query.x.getRows() / Math.max(1, query.model.description().getVectorsInFlight())
        : 0;
  }
}
