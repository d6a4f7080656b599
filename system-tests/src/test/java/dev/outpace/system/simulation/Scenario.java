package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.FromEdge;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** One seed: requests and loads under random faults, then healing, then requests that must work. */
final class Scenario {
  final Timeline time = new Timeline();
  final FakeUsers users;
  int quarantinesSeen;
  private final SplittableRandom random;
  private final List<Sample> samples;
  private final FakeCoordinator coordinator;
  private final List<FakeEdge> edges = new ArrayList<>();

  Scenario(long seed, List<Sample> samples, UnaryOperator<FromEdge> plantedBug) {
    this.samples = samples;
    random = new SplittableRandom(seed);
    coordinator = new FakeCoordinator(time, random);
    coordinator.stored = any(samples);
    users = new FakeUsers(random, coordinator);
    for (int node = 0; node < Sample.EDGES; node++) {
      edges.add(new FakeEdge(time, random, node, coordinator, samples, plantedBug));
    }
  }

  Scenario run() {
    heal();
    for (int step = 0; step < 24; step++) {
      switch (random.nextInt(10)) {
        case 0 -> coordinator.load(any(samples));
        case 1, 2, 3, 4 -> fault();
        default -> users.ask(random.nextInt(20) == 0 ? any(samples) : coordinator.stored, false);
      }
      time.runFor(random.nextLong(random.nextInt(6) == 0 ? SECOND : 40 * MILLI));
      checkBlame();
    }
    heal();
    time.runFor(2 * SECOND);
    checkBlame();
    // A lie told just before the healing may have been found just after it.
    coordinator.core.inject(Fault.newBuilder().setKind(Fault.Kind.HEAL).build());
    time.runFor(SECOND);
    assertThat(users.unanswered()).as("requests that hang").isZero();
    assertThat(coordinator.core.edges()).extracting(EdgeStatus::getState).containsOnly("ready");
    users.ask(coordinator.stored, true);
    time.runFor(SECOND);
    assertThat(users.unanswered()).as("requests that hang").isZero();
    assertThat(coordinator.core.idle()).isTrue();
    for (FakeEdge edge : edges) {
      assertThat(edge.core.idle()).as("no work is left behind").isTrue();
      assertThat(edge.disk).contains(coordinator.stored.model().version());
    }
    return this;
  }

  private void fault() {
    FakeEdge edge = any(edges);
    switch (random.nextInt(14)) {
      case 0 -> edge.kill();
      case 1 -> {
        edge.kill();
        edge.disk.clear();
      }
      case 2, 3 -> edges.forEach(FakeEdge::startIfDead);
      case 4 -> edge.process.freeze();
      case 5 -> edges.forEach(each -> each.process.thaw());
      case 6 -> edge.breakStream();
      case 7 -> edge.trouble = random.nextDouble(1.2);
      case 8 -> edges.forEach(each -> each.trouble = random.nextDouble(0.3));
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
      default -> heal();
    }
  }

  private void heal() {
    coordinator.startIfDead();
    for (FakeEdge edge : edges) {
      edge.startIfDead();
      edge.process.thaw();
      edge.trouble = 0;
      edge.lying = false;
    }
  }

  private void checkBlame() {
    List<EdgeStatus> states = coordinator.core.edges();
    for (int node = 0; node < edges.size(); node++) {
      if (states.get(node).getState().equals("quarantined")) {
        quarantinesSeen++;
        assertThat(edges.get(node).everLied).as("blamed: %s", states.get(node)).isTrue();
      }
    }
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
