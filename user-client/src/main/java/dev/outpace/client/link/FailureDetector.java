package dev.outpace.client.link;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.rpc.NettyLoop;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Moves a route away from a coordinator that is frozen or cut off, which no broken connection would
 * show. While a call waits, it checks that coordinator's health, and the others' as soon as there
 * is doubt; {@link HealthRecord} has the rule. A cluster of one coordinator never gets here. For
 * the loop's thread.
 */
final class FailureDetector implements AutoCloseable {
  private static final long TICK_NANOS = 20_000_000;

  /** The checks of a long wait come further apart, up to this. */
  private static final long LONGEST_GAP_NANOS = 200_000_000;

  /** How often the others are asked without doubt, so that their connections are ready. */
  private static final long STANDBY_GAP_NANOS = 1_000_000_000;

  /** A call, or a stream of them, at the route's coordinator. */
  interface Waiter {
    /** Once this is false, the waiter is forgotten. */
    boolean waiting();

    /** When it began to wait. */
    long beganNanos();

    /** When it last had a byte from a coordinator, which may be long before that. */
    long heardNanos();
  }

  final Refusals refusals;

  private final NettyLoop loop;
  private final Route route;
  private final Set<Waiter> waiters = new HashSet<>();
  private final Map<Address, HealthProbe> probes = new HashMap<>();
  private List<Address> known = List.of();
  private long lookedNanos;
  private boolean ticking;
  private boolean regrouping;
  private int vainMoves;
  private boolean closed;

  FailureDetector(NettyLoop loop, Route route) {
    this.loop = loop;
    this.route = route;
    this.refusals = new Refusals(loop, route, this::probe);
  }

  void watch(Waiter waiter) {
    waiters.add(waiter);
    if (!ticking) {
      ticking = true;
      loop.after(TICK_NANOS, this::tick);
    }
  }

  /** Some call has got its answer. */
  void progressed() {
    vainMoves = 0;
  }

  /**
   * Goes to a coordinator that is earlier in the cluster's order, if one serves. Processes that all
   * do so whenever they find themselves apart end up at the same one.
   */
  void regroup() {
    look();
    for (Address address : known) {
      if (closed || route.isAt(address)) {
        return;
      }
      regrouping = true;
      probe(address).ask(TICK_NANOS);
    }
  }

  private void tick() {
    waiters.removeIf(waiter -> closed || !waiter.waiting());
    ticking = !waiters.isEmpty();
    if (!ticking) {
      return;
    }
    loop.after(TICK_NANOS, this::tick);
    long now = loop.nanos();
    long quiet =
        waiters.stream()
            .mapToLong(each -> Math.min(now - each.beganNanos(), now - each.heardNanos()))
            .max()
            .orElse(0);
    if (quiet >= TICK_NANOS) {
      look();
      known.stream().filter(route::isAt).findFirst().ifPresent(ours -> check(ours, quiet));
    }
  }

  private void check(Address ours, long quietNanos) {
    boolean doubt = probe(ours).record.inDoubt(loop.nanos());
    probe(ours).ask(Math.min(quietNanos / 8, LONGEST_GAP_NANOS));
    for (Address other : known) {
      if (!other.equals(ours)) {
        probe(other).ask(doubt ? 0 : STANDBY_GAP_NANOS);
      }
    }
  }

  private void serves(Address other, long askedNanos) {
    Address ours = known.stream().filter(route::isAt).findFirst().orElse(other);
    if (ours.equals(other)) {
      regrouping = false;
      return;
    }
    HealthRecord record = probe(ours).record;
    waiters.forEach(waiter -> record.heard(waiter.heardNanos()));
    if (regrouping && known.indexOf(other) < known.indexOf(ours)) {
      regrouping = false;
      route.move(ours, other);
    } else if (record.losesTo(askedNanos, vainMoves, loop.nanos())) {
      vainMoves++;
      route.move(ours, other);
    }
  }

  /** Learns of coordinators that have started, ended or moved since the last look. */
  private void look() {
    long now = loop.nanos();
    if (now - lookedNanos >= LONGEST_GAP_NANOS || known.stream().noneMatch(route::isAt)) {
      lookedNanos = now;
      known = route.all();
      for (Address address : List.copyOf(probes.keySet())) {
        if (!known.contains(address)) {
          probe(address).close();
          probes.remove(address);
        }
      }
    }
  }

  private HealthProbe probe(Address address) {
    return probes.computeIfAbsent(
        address,
        key -> new HealthProbe(loop, route.endpoint().at(key), asked -> serves(key, asked)));
  }

  @Override
  public void close() {
    closed = true;
    probes.values().forEach(HealthProbe::close);
  }
}
