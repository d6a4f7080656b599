package dev.outpace.client.link;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Decides whether a query that one coordinator cannot serve is worth taking to the next. Every move
 * starts the route's other queries over. So once all coordinators have refused a model, its
 * refusals are believed for a while, twice as long each time, and the other models' queries get to
 * finish. For the loop's thread.
 */
final class Refusals {
  private static final long FIRST_BELIEF_NANOS = 1_000_000_000;

  /** How long a refused query waits for a coordinator that may be frozen, or only busy. */
  private static final long PATIENCE_NANOS = 5_000_000_000L;

  private static final long POLL_NANOS = 10_000_000;

  /** What becomes of a refused query. One of the two runs, unless the query ends first. */
  record Outcomes(Runnable repeat, Runnable believe) {}

  private record Belief(long fromNanos, long nanos) {}

  private final Loop loop;
  private final Route route;
  private final Function<Address, HealthProbe> probes;
  private final Map<Long, Belief> byVersion = new HashMap<>();

  Refusals(Loop loop, Route route, Function<Address, HealthProbe> probes) {
    this.loop = loop;
    this.route = route;
    this.probes = probes;
  }

  void weigh(PendingQuery query, Address refuser, Outcomes outcomes) {
    if (believed(query)) {
      outcomes.believe().run();
      return;
    }
    if (query.refusers.isEmpty()) {
      query.refusedNanos = loop.nanos();
    }
    // It comes back to a refuser if the next coordinator is dead, or seemed frozen.
    boolean cameBack = query.refusers.contains(refuser);
    query.refusers = Stream.concat(query.refusers.stream(), Stream.of(refuser)).distinct().toList();
    List<Address> untried =
        route.all().stream().filter(each -> !query.refusers.contains(each)).toList();
    if (cameBack || untried.isEmpty()) {
      awaitHealth(query, untried, loop.nanos(), outcomes);
    } else {
      passOn(query, untried.get(0), outcomes);
    }
  }

  void served(PendingQuery query) {
    byVersion.remove(query.model.version());
  }

  /** The route stays meanwhile, so that other queries are not dragged to a frozen coordinator. */
  private void awaitHealth(
      PendingQuery query, List<Address> untried, long sinceNanos, Outcomes outcomes) {
    if (query.reply.isDone()) {
      return;
    }
    List<Address> silent = untried.stream().filter(each -> !answered(each, sinceNanos)).toList();
    Optional<Address> serving =
        untried.stream()
            .filter(each -> !silent.contains(each) && !probes.apply(each).record.unfit())
            .findFirst();
    if (loop.nanos() - query.refusedNanos >= PATIENCE_NANOS
        || (serving.isEmpty() && silent.isEmpty())) {
      believe(query, outcomes);
    } else if (serving.isPresent()) {
      passOn(query, serving.get(), outcomes);
    } else {
      silent.forEach(each -> probes.apply(each).ask(0));
      loop.after(POLL_NANOS, () -> awaitHealth(query, untried, sinceNanos, outcomes));
    }
  }

  private boolean answered(Address coordinator, long sinceNanos) {
    return probes.apply(coordinator).record.answeredSince(sinceNanos);
  }

  private void passOn(PendingQuery query, Address next, Outcomes outcomes) {
    query.refusers.forEach(refuser -> route.move(refuser, next));
    outcomes.repeat().run();
  }

  private void believe(PendingQuery query, Outcomes outcomes) {
    if (!believed(query)) {
      Belief last = byVersion.get(query.model.version());
      long nanos = last == null ? FIRST_BELIEF_NANOS : 2 * last.nanos();
      byVersion.put(query.model.version(), new Belief(loop.nanos(), nanos));
    }
    outcomes.believe().run();
  }

  private boolean believed(PendingQuery query) {
    Belief belief = byVersion.get(query.model.version());
    return belief != null && loop.nanos() - belief.fromNanos() < belief.nanos();
  }
}
