package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.batch.BatchPath;
import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.FromEdge;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;

/** One seed: requests and loads under random faults, then healing, then requests that must work. */
final class Scenario {
  /** At this size the samples' products and answers are large messages. */
  private static final int SMALL_PIECE_BYTES = 4096;

  /** Whatever has to be decoded goes to a node, unless its link takes a tenth of a second. */
  static final DecodingTrip EAGER_TRIP = new DecodingTrip(-100 * MILLI, 0);

  /** A turn that some batch took. */
  record Turn(BatchPath path, String policy) {}

  final Set<Turn> turns = new HashSet<>();
  final Timeline time;
  final FakeUsers users;
  final CuriousNodes curious;
  int quarantinesSeen;
  private final SplittableRandom random;
  private final List<Sample> samples;
  private final FakeCluster cluster;
  private final FakeCoordinator coordinator;
  private final List<FakeEdge> edges;

  Scenario(long seed, List<Sample> samples, UnaryOperator<FromEdge> plantedBug) {
    this(seed, samples, plantedBug, new SplittableRandom(~seed));
  }

  Scenario(
      long seed, List<Sample> samples, UnaryOperator<FromEdge> plantedBug, RandomGenerator masks) {
    this.samples = samples;
    time = Timeline.jittery(seed);
    random = time.random;
    cluster = new FakeCluster(time, samples, any(samples), plantedBug);
    coordinator = cluster.coordinator;
    coordinator.rules =
        new BatchRules(
            any(List.of(Policies.ALL, Policies.QUOTAS)),
            random.nextInt(3) == 0 ? DecodingTrip.USUAL : EAGER_TRIP,
            (path, policy) -> turns.add(new Turn(path, policy.name())),
            masks);
    users = cluster.users;
    edges = cluster.edges;
    int pieceBytes = random.nextBoolean() ? SMALL_PIECE_BYTES : Peer.PIECE_BYTES;
    edges.forEach(edge -> edge.link.pieceBytes = pieceBytes);
    curious = new CuriousNodes(time, samples);
    for (int index = 0; index < edges.size(); index++) {
      int node = index;
      edges.get(node).onMessage = (message, bornNanos) -> curious.saw(node, bornNanos, message);
    }
  }

  Scenario run() {
    cluster.heal();
    for (int step = 0; step < 24; step++) {
      switch (random.nextInt(10)) {
        case 0 -> coordinator.load(any(samples));
        case 1, 2, 3, 4 -> fault();
        default ->
            users.askAtRandom(random.nextInt(20) == 0 ? any(samples) : coordinator.stored, false);
      }
      time.runFor(random.nextLong(random.nextInt(6) == 0 ? SECOND : 40 * MILLI));
      checkBlame();
    }
    recover();
    serveWhileHealthy();
    users.askPastStragglers(coordinator.stored);
    users.awaitAnswers(30 * SECOND);
    time.runFor(SECOND / 2);
    assertThat(coordinator.core.idle()).isTrue();
    for (FakeEdge edge : edges) {
      assertThat(edge.core.idle()).as("no work is left behind").isTrue();
      assertThat(edge.disk).contains(coordinator.stored.model().version());
    }
    return this;
  }

  private void recover() {
    cluster.heal();
    // What a slow link has already taken in still arrives at the old speed.
    time.runFor(edges.stream().mapToLong(FakeEdge::backlogNanos).max().orElseThrow() + 2 * SECOND);
    users.awaitAnswers(5 * SECOND);
    checkBlame();
    // A lie told just before the healing may have been found just after it.
    coordinator.core.inject(Fault.newBuilder().setKind(Fault.Kind.HEAL).build());
    time.runFor(SECOND / 2);
    assertThat(cluster.states()).containsOnly("ready");
  }

  /** A slow link is no fault: nothing may fail, and no node may look silent for a moment. */
  private void serveWhileHealthy() {
    boolean slow = random.nextInt(4) == 0;
    if (slow) {
      edges.forEach(this::slowDown);
    }
    users.askAtRandom(coordinator.stored, true);
    for (long left = (slow ? 30 : 2) * SECOND; left > 0 && !users.allAnswered(); ) {
      time.runFor(250 * MILLI);
      left -= 250 * MILLI;
      assertThat(cluster.states()).as("healthy nodes").containsOnly("ready");
    }
    users.awaitAnswers(0);
    cluster.heal();
    time.runFor(edges.stream().mapToLong(FakeEdge::backlogNanos).max().orElseThrow());
  }

  private void slowDown(FakeEdge edge) {
    double bitsPerSecond = edge.link.leastBitsPerSecond() * (1 << random.nextInt(4));
    edge.link.speed = new Link(bitsPerSecond, random.nextInt(5) * 50L * MILLI);
  }

  private void fault() {
    FakeEdge edge = any(edges);
    switch (random.nextInt(19)) {
      case 0 -> edge.kill();
      case 1 -> edge.wipe();
      case 2, 3 -> edges.forEach(FakeEdge::startIfDead);
      case 4 -> edge.process.freeze();
      case 5 -> edges.forEach(each -> each.process.thaw());
      case 6 -> edge.breakStream();
      case 7 -> edge.link.trouble = random.nextDouble(1.2);
      case 8 -> edges.forEach(each -> each.link.trouble = random.nextDouble(0.3));
      case 9, 10 -> edge.lying = true;
      case 11 -> {
        coordinator.process.kill();
        edges.forEach(FakeEdge::breakStream);
        time.after(random.nextLong(300 * MILLI), coordinator::startIfDead);
      }
      case 12 -> {
        coordinator.process.freeze();
        time.runFor(random.nextLong(2 * SECOND));
        coordinator.process.thaw();
      }
      case 13 -> slowDown(edge);
      case 14 -> edges.forEach(this::slowDown);
      case 15 -> edge.spareBytes = 1 + random.nextLong(100_000);
      case 16 -> crowdTheCoordinator();
      case 17 -> edges.forEach(each -> each.lyingAsDecoder = random.nextBoolean());
      default -> cluster.heal();
    }
  }

  /** For a while, something such as a load holds nearly all of its heap. */
  private void crowdTheCoordinator() {
    MemoryBudget memory = coordinator.core.memory();
    long bytes = Math.max(0, memory.room() - memory.reserved() - random.nextLong(60_000));
    if (memory.tryReserveRoom(bytes)) {
      time.after(random.nextLong(SECOND), () -> memory.release(bytes));
    }
  }

  private void checkBlame() {
    List<EdgeStatus> states = coordinator.core.edges();
    for (int node = 0; node < edges.size(); node++) {
      if (states.get(node).getState().equals("quarantined")) {
        quarantinesSeen++;
        if (!edges.get(node).everLied) {
          throw new AssertionError("an honest node was blamed: " + states.get(node));
        }
      }
    }
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
