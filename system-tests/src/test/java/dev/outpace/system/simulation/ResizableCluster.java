package dev.outpace.system.simulation;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** One coordinator or several, with more nodes at hand than are running. */
final class ResizableCluster {
  static final int MOST_EDGES = 6;

  /** Every number of nodes divides it. */
  static final int ROWS = 60;

  /** The first model needs every node that it is on, so no node can go unnoticed. */
  static final List<String> NAMES = List.of("uncoded", "copies");

  final Timeline time;
  final List<FakeReplica> coordinators;
  final List<FakeEdge> edges;

  /** How many nodes the cluster's folder names. Only those are brought back. */
  int recorded = FakeGroup.EDGES;

  private final FakeGroup group;
  private final List<Sample> samples = new ArrayList<>();

  /** Every start of a coordinator passes the first number of nodes, as an engine would. */
  ResizableCluster(Timeline time, int count) {
    this.time = time;
    group = new FakeGroup(time, count, samples);
    edges = group.edges;
    coordinators = group.replicas;
    while (edges.size() < MOST_EDGES) {
      edges.add(new FakeEdge(time, edges.size(), coordinators, samples, UnaryOperator.identity()));
    }
  }

  /** Does what {@code cluster up} does, and ends any partition. */
  void up() {
    group.links.heal();
    coordinators.forEach(FakeReplica::startIfDead);
    edges.subList(0, recorded).forEach(FakeEdge::heal);
  }

  /** Cuts a coordinator off from the others, if there are any. */
  void partition() {
    group.links.isolate(time.random.nextInt(coordinators.size()));
  }

  /** Kills every coordinator. One of several also loses its disk. */
  void crash() {
    coordinators.forEach(FakeReplica::kill);
    if (!group.alone()) {
      group.replicas.get(time.random.nextInt(coordinators.size())).folder.disk =
          FakeFolder.Disk.EMPTY;
    }
  }

  static boolean runs(FakeEdge edge) {
    return edge.process != null && edge.process.alive();
  }

  FakeReplica anyCoordinator() {
    return coordinators.get(time.random.nextInt(coordinators.size()));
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
