package dev.outpace.system.simulation;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** One coordinator or several, with more nodes at hand than are running. */
final class ResizableCluster {
  static final int MOST_EDGES = 6;

  /** Every number of nodes divides it. */
  static final int ROWS = 60;

  /** The first model needs every node that it is on, so no node can go unnoticed. */
  static final List<String> NAMES = List.of("uncoded", "copies");

  /** A coordinator, whether or not it has others beside it. */
  record Head(
      FakeHub hub,
      FakeUsers users,
      Runnable start,
      Runnable kill,
      BiFunction<Sample, Edit, CompletableFuture<Boolean>> change) {}

  final Timeline time;
  final List<Head> heads = new ArrayList<>();
  final List<FakeEdge> edges;

  /** How many nodes the cluster's folder names. Only those are brought back. */
  int recorded = FakeGroup.EDGES;

  /** Null if there is one coordinator. */
  private FakeGroup group;

  private final List<Sample> samples = new ArrayList<>();

  /** Every start of a coordinator passes the first number of nodes, as an engine would. */
  ResizableCluster(Timeline time, int coordinators) {
    this.time = time;
    if (coordinators == 1) {
      FakeLoneCoordinator only = new FakeLoneCoordinator(time);
      edges = new ArrayList<>();
      Runnable kill =
          () -> {
            only.process.kill();
            edges.forEach(FakeEdge::breakStream);
          };
      heads.add(new Head(only, new FakeUsers(time, only), only::startIfDead, kill, only::change));
    } else {
      group = new FakeGroup(time, coordinators, samples);
      edges = group.edges;
      for (FakeReplica each : group.replicas) {
        FakeUsers users = group.users.get(each.index);
        heads.add(new Head(each, users, each::startIfDead, each::kill, each::change));
      }
    }
    List<FakeHub> hubs = heads.stream().map(Head::hub).toList();
    while (edges.size() < MOST_EDGES) {
      edges.add(new FakeEdge(time, edges.size(), hubs, samples, UnaryOperator.identity()));
    }
  }

  /** Does what {@code cluster up} does, and ends any partition. */
  void up() {
    if (group != null) {
      group.links.heal();
    }
    for (Head head : heads) {
      head.start().run();
    }
    edges.subList(0, recorded).forEach(FakeEdge::heal);
  }

  /** Cuts a coordinator off from the others, if there are any. */
  void partition() {
    if (group != null) {
      group.links.isolate(time.random.nextInt(heads.size()));
    }
  }

  /** Kills every coordinator. One of several also loses its disk. */
  void crash() {
    heads.forEach(head -> head.kill().run());
    if (group != null) {
      group.replicas.get(time.random.nextInt(heads.size())).disk = FakeReplica.Disk.EMPTY;
    }
  }

  static boolean runs(FakeEdge edge) {
    return edge.process != null && edge.process.alive();
  }

  Head anyHead() {
    return heads.get(time.random.nextInt(heads.size()));
  }

  /** Stands in for the planner. */
  static ModelSpec planned(ModelSpec spec, int edges) {
    int copies = spec.getName().equals(NAMES.get(0)) ? 1 : Math.min(edges, 2);
    return spec.toBuilder()
        .setDesign(Designs.pack(SampleDesigns.replicated(ROWS, edges, copies)))
        .setRequest(ModelSpec.Request.getDefaultInstance())
        .build();
  }

  /** Makes the next version. */
  Sample version(ModelSpec spec, Matrix w) {
    long version = samples.size() + 1L;
    samples.add(
        Sample.of(spec.toBuilder().setVersion(version).build(), w, new SplittableRandom(version)));
    return sample(version);
  }

  Sample sample(long version) {
    return samples.get((int) version - 1);
  }
}
