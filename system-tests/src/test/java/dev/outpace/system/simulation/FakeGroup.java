package dev.outpace.system.simulation;

import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.system.simulation.FakeFolder.Disk;
import dev.outpace.v1.CoordinatorStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Several coordinators, their nodes and their users on one timeline. */
final class FakeGroup {
  static final int EDGES = 4;
  static final List<String> NAMES = List.of("a", "b");

  /** From one that needs every node to one that any node can answer alone. */
  private static final List<Design> DESIGNS =
      List.of(
          SampleDesigns.replicated(40, EDGES, 1),
          SampleDesigns.PARITY,
          SampleDesigns.replicated(40, EDGES, EDGES));

  /** Version i is at place i - 1, and the names take turns. */
  static final List<Sample> SAMPLES =
      IntStream.range(0, 60)
          .mapToObj(
              i ->
                  Sample.of(
                      NAMES.get(i % NAMES.size()),
                      i + 1L,
                      DESIGNS.get(i % DESIGNS.size()),
                      Field.INT,
                      2,
                      new SplittableRandom(i)))
          .toList();

  final Timeline time;
  final List<FakeReplica> replicas = new ArrayList<>();
  final List<FakeEdge> edges = new ArrayList<>();
  final FakePeerLinks links;

  /** Those of each coordinator. */
  final List<FakeUsers> users = new ArrayList<>();

  private final List<Sample> samples;

  /** How many coordinators the cluster is started with. The others' disks lie unused. */
  private int size;

  /** Nothing runs before {@link #heal}. {@code samples} holds version i at place i - 1. */
  FakeGroup(Timeline time, int coordinators, List<Sample> samples) {
    this.time = time;
    this.samples = samples;
    size = coordinators;
    links = new FakePeerLinks(time, replicas);
    for (int index = 0; index < coordinators; index++) {
      replicas.add(new FakeReplica(this, index));
      users.add(new FakeUsers(time, replicas.get(index)));
    }
    for (int node = 0; node < EDGES; node++) {
      edges.add(new FakeEdge(time, node, replicas, samples, UnaryOperator.identity()));
    }
  }

  Sample sample(long version) {
    return samples.get((int) version - 1);
  }

  List<FakeReplica> running() {
    return replicas.subList(0, size);
  }

  boolean alone() {
    return size == 1;
  }

  /** Stops all coordinators, and starts the first so many as a cluster of their own. */
  void restartAs(int coordinators) {
    running().forEach(FakeReplica::kill);
    size = coordinators;
    heal();
  }

  /** Starts what is dead, and ends every fault. */
  void heal() {
    links.heal();
    for (FakeReplica replica : running()) {
      replica.folder.full = false;
      replica.folder.stepsLeft = -1;
      replica.startIfDead();
      replica.process.thaw();
    }
    edges.forEach(FakeEdge::heal);
  }

  /** Whether every coordinator finds all ready, at one confirmed revision. */
  boolean settled() {
    return agreed() && running().stream().allMatch(replica -> replica.folder.disk.whole());
  }

  /** The same, though some model may have no file on any disk. */
  boolean agreed() {
    Disk first = replicas.get(0).folder.disk;
    return first.catalog().getConfirmed()
        && running().stream()
            .allMatch(
                replica ->
                    replica.folder.disk.catalog().equals(first.catalog())
                        && replica.folder.disk.sound().equals(first.sound())
                        && replica.replica.statuses().stream()
                            .map(CoordinatorStatus::getState)
                            .allMatch("ready"::equals));
  }
}
