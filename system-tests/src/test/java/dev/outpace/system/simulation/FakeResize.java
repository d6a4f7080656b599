package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;

import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.deploy.resize.Move;
import dev.outpace.deploy.resize.Resize;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSurvey;
import dev.outpace.v1.SizeRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** One run of the command: the real order of steps, on a simulated cluster. */
final class FakeResize implements Resize.Actions {
  /** What a test plants, to see that the simulation catches it. */
  enum Bug {
    NONE,
    STOPS_NODES_IN_USE,
    REPLACES_WHATEVER_IS_THERE
  }

  final int edges;
  final FakeProcess process;
  boolean finished;
  private final ResizableCluster cluster;
  private final Bug bug;
  private final Resize resize;
  private final List<FakeEdge> notKept = new ArrayList<>();

  /** The call that is under way, and the life of the coordinator that has it. */
  private CompletableFuture<Boolean> call = CompletableFuture.completedFuture(true);

  private FakeProcess callee;

  FakeResize(ResizableCluster cluster, int edges, Bug bug) {
    this.cluster = cluster;
    this.edges = edges;
    this.bug = bug;
    process = new FakeProcess(cluster.time);
    resize = new Resize(edges, this);
    process.after(0, this::survey);
  }

  void kill() {
    process.kill();
    notKept.forEach(FakeEdge::kill);
    notKept.clear();
  }

  /** Any coordinator may be the one that answers, and its answer ages on the way. */
  private void survey() {
    FakeReplica at = cluster.anyCoordinator();
    if ((call.isDone() || !callee.alive()) && at.alive()) {
      try {
        ClusterSurvey survey = seen(at.core.survey());
        process.after(cluster.time.jitter(20 * MILLI), () -> step(survey));
        return;
      } catch (Refusal unsure) {
        // The real command tries again too.
      }
    }
    process.after(20 * MILLI, this::survey);
  }

  private ClusterSurvey seen(ClusterSurvey survey) {
    if (bug != Bug.STOPS_NODES_IN_USE || survey.getNodesCount() < edges) {
      return survey;
    }
    return survey.toBuilder()
        .setMembers(edges)
        .clearNodes()
        .addAllNodes(survey.getNodesList().subList(0, edges))
        .build();
  }

  private void step(ClusterSurvey survey) {
    try {
      finished = resize.step(survey);
    } catch (IOException takenOver) {
      kill();
    }
    if (finished) {
      kill();
    }
    process.after(cluster.time.jitter(40 * MILLI), this::survey);
  }

  @Override
  public Move plan(ModelSurvey model) {
    ModelSpec spec = cluster.sample(model.getVersion()).model().manifest().getSpec();
    return new Move(spec, ResizableCluster.planned(spec, edges), List.of());
  }

  @Override
  public void startNodes() {
    for (FakeEdge edge : cluster.edges.subList(0, edges)) {
      if (!ResizableCluster.runs(edge)) {
        edge.startIfDead();
        notKept.add(edge);
      }
    }
  }

  @Override
  public void keepNodes() {
    cluster.recorded = Math.max(cluster.recorded, edges);
    notKept.clear();
  }

  @Override
  public void setSize(SizeRequest request) {
    FakeReplica at = cluster.anyCoordinator();
    Set<Long> versions = Set.copyOf(request.getVersionsList());
    callee = at.process;
    call = at.change(null, CatalogEdits.resize(at.core, request.getEdges(), versions));
  }

  @Override
  public void sized() {}

  @Override
  public void respread(Move move) {
    ModelSpec planned = move.request().getSpec();
    Sample next = cluster.version(planned, cluster.sample(planned.getVersion()).w());
    OptionalLong replaces =
        bug == Bug.REPLACES_WHATEVER_IS_THERE
            ? OptionalLong.empty()
            : OptionalLong.of(planned.getVersion());
    FakeReplica at = cluster.anyCoordinator();
    callee = at.process;
    call = at.change(next, CatalogEdits.put(at.core, next.model(), replaces));
  }

  @Override
  public void await(String what, long progress) {}

  @Override
  public void stopNodes() {
    cluster.edges.stream().skip(edges).filter(ResizableCluster::runs).forEach(FakeEdge::wipe);
    cluster.recorded = edges;
  }
}
