package dev.outpace.client.link;

import dev.outpace.runtime.Address;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Decides whether a query that one coordinator cannot serve is worth taking to the next. Every move
 * starts the route's other queries over. So once all coordinators have refused a model, its
 * refusals are believed for a while, twice as long each time, and the other models' queries get to
 * finish. For the loop's thread.
 */
final class Refusals {
  private static final long FIRST_BELIEF_NANOS = 1_000_000_000;

  /** A query comes back to a refuser if the next coordinator is dead, or seemed frozen. */
  private static final int MOST_VISITS = 3;

  private record Belief(long fromNanos, long nanos) {}

  private final Route route;
  private final Map<Long, Belief> byVersion = new HashMap<>();

  Refusals(Route route) {
    this.route = route;
  }

  /** Whether the route now leads to a coordinator that has not refused the query yet. */
  boolean passOn(PendingQuery query, Address refuser, long nowNanos) {
    Belief belief = byVersion.get(query.model.version());
    if (belief != null && nowNanos - belief.fromNanos() < belief.nanos()) {
      return false;
    }
    List<Address> refusers = Stream.concat(query.refusers.stream(), Stream.of(refuser)).toList();
    query.refusers = refusers;
    Optional<Address> next =
        route.all().stream().filter(each -> !refusers.contains(each)).findFirst();
    if (next.isPresent() && Collections.frequency(refusers, refuser) < MOST_VISITS) {
      route.move(refuser, next.get());
      return true;
    }
    long nanos = belief == null ? FIRST_BELIEF_NANOS : 2 * belief.nanos();
    byVersion.put(query.model.version(), new Belief(nowNanos, nanos));
    return false;
  }

  void served(PendingQuery query) {
    byVersion.remove(query.model.version());
  }
}
