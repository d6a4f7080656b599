package dev.outpace.system.simulation;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.FromEdge;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A coordinator, its nodes and its users on one timeline. */
final class FakeCluster {
  final Timeline time;
  final FakeCoordinator coordinator;
  final FakeUsers users;
  final List<FakeEdge> edges;

  /** {@code samples} holds version i at place i - 1. Nothing runs before {@link #heal}. */
  FakeCluster(
      Timeline time, List<Sample> samples, Sample stored, UnaryOperator<FromEdge> plantedBug) {
    this.time = time;
    coordinator = new FakeCoordinator(time, stored);
    users = new FakeUsers(time, coordinator);
    edges =
        IntStream.range(0, stored.model().design().edges())
            .mapToObj(node -> new FakeEdge(time, node, List.of(coordinator), samples, plantedBug))
            .toList();
  }

  /** A cluster that serves this sample, and in which nothing happens by chance. */
  static FakeCluster exact(Sample sample) {
    return exact(sample, DecodingTrip.USUAL);
  }

  static FakeCluster exact(Sample sample, DecodingTrip trip) {
    FakeCluster cluster =
        new FakeCluster(Timeline.exact(), List.of(sample), sample, UnaryOperator.identity());
    cluster.coordinator.rules = new BatchRules(Policies.ALL, trip, (path, policy) -> {});
    cluster.heal();
    cluster.time.runFor(Timeline.SECOND);
    return cluster;
  }

  /** Starts what is dead, and ends every fault. */
  void heal() {
    coordinator.startIfDead();
    edges.forEach(FakeEdge::heal);
  }

  List<String> states() {
    return coordinator.core.edges().stream().map(EdgeStatus::getState).toList();
  }
}
