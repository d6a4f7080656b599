package dev.outpace.deploy.resize;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.ModelSurvey;
import dev.outpace.v1.NodeSurvey;
import dev.outpace.v1.SizeRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The order of a resize. Each step is chosen from a fresh survey of the cluster, and nothing else
 * is remembered between runs, so a new run takes up wherever an earlier one was killed.
 *
 * <ol>
 *   <li>Plan every model for the new size.
 *   <li>Start the missing nodes, which join as spares, and check that the shards will fit.
 *   <li>Keep those nodes, and store the size. Up to here, a refusal leaves all as it was.
 *   <li>Replace the models, one at a time, so that a node holds two shards of only one model.
 *   <li>Stop the nodes beyond the size, once no request uses them.
 * </ol>
 */
public final class Resize {
  /** What a resize does to the world. After an action that fails, it is safe to step again. */
  public interface Actions {
    /** Throws {@link BadInputException} if the model cannot be spread over the new size. */
    Move plan(ModelSurvey model) throws IOException;

    /** Starts those nodes within the size that are not running. They end if this run does. */
    void startNodes() throws IOException;

    /** Lets the nodes that were started outlive this run. */
    void keepNodes() throws IOException;

    void setSize(SizeRequest request) throws IOException;

    /** Tells that the size is stored, whichever run has stored it. */
    void sized() throws IOException;

    void respread(Move move) throws IOException;

    /**
     * Lets a little time pass.
     *
     * @param what is awaited, such as "edge-6 (has not joined)"
     * @param progress a number that changes while shards move
     */
    void await(String what, long progress) throws IOException;

    /** Stops the nodes beyond the size. */
    void stopNodes() throws IOException;
  }

  private enum Stage {
    PLANNING,
    STARTED,
    KEPT,
    SIZED
  }

  private final int edges;
  private final Actions actions;

  /** By the version that was planned for; also of versions that have been replaced since. */
  private final Map<Long, Move> moves = new HashMap<>();

  private Stage stage = Stage.PLANNING;

  public Resize(int edges, Actions actions) {
    this.edges = edges;
    this.actions = actions;
  }

  /**
   * Takes one action, and returns whether it was the last.
   *
   * @throws BadInputException if the models would not fit
   */
  public boolean step(ClusterSurvey survey) throws IOException {
    if (stage == Stage.SIZED && survey.getSize() != edges) {
      throw new IOException(
          "Another resize, to %d edge nodes, has taken over; let it finish, and then run this one again."
              .formatted(survey.getSize()));
    }
    for (ModelSurvey model : survey.getModelsList()) {
      if (!moves.containsKey(model.getVersion())) {
        moves.put(model.getVersion(), actions.plan(model));
        return false;
      }
    }
    List<Move> models =
        survey.getModelsList().stream()
            .map(model -> Objects.requireNonNull(moves.get(model.getVersion())))
            .toList();
    List<Move> pending = Room.order(models.stream().filter(Move::changes).toList());
    if (stage == Stage.PLANNING) {
      actions.startNodes();
      stage = Stage.STARTED;
    } else if (awaits(survey, 0, edges, i -> !settled(node(survey, i), i, models, pending))) {
      return false;
    } else if (stage != Stage.SIZED) {
      size(survey, models, pending);
    } else if (!pending.isEmpty()) {
      actions.respread(pending.get(0));
    } else if (!awaits(survey, edges, survey.getNodesCount(), i -> inUse(survey, i))) {
      actions.stopNodes();
      return true;
    }
    return false;
  }

  private void size(ClusterSurvey survey, List<Move> models, List<Move> pending)
      throws IOException {
    if (stage == Stage.KEPT && survey.getSize() == edges && survey.getSizeIsStored()) {
      actions.sized();
      stage = Stage.SIZED;
      return;
    }
    Room.check(survey.getNodesList().subList(0, edges), pending);
    if (stage == Stage.STARTED) {
      actions.keepNodes();
      stage = Stage.KEPT;
    } else {
      // The coordinator refuses this if a model has been loaded that these checks did not see.
      List<Long> versions = models.stream().map(Move::version).toList();
      actions.setSize(SizeRequest.newBuilder().setEdges(edges).addAllVersions(versions).build());
    }
  }

  /**
   * Whether the node is live at every coordinator, has fetched its shards, and has let go of those
   * that were replaced. One that cannot hold a shard is no obstacle while moves remain, since they
   * may be the cure.
   */
  private boolean settled(NodeSurvey node, int index, List<Move> models, List<Move> pending) {
    List<Long> due = models.stream().filter(m -> m.isOn(index)).map(Move::version).toList();
    boolean complete = node.getServingList().containsAll(due);
    boolean cleared =
        node.getServingList().stream().noneMatch(v -> moves.containsKey(v) && !due.contains(v));
    return node.getLive()
        && node.getMissedByCount() == 0
        && cleared
        && (complete || (!pending.isEmpty() && !node.getTrouble().isEmpty()));
  }

  /** A node that still holds a shard may be at work for another coordinator. */
  private static boolean inUse(ClusterSurvey survey, int index) {
    NodeSurvey node = node(survey, index);
    return index < survey.getMembers() || (node.getLive() && node.getServingCount() > 0);
  }

  /** Waits for those nodes in this range that are chosen, and returns whether there were any. */
  private boolean awaits(ClusterSurvey survey, int from, int to, IntPredicate chosen)
      throws IOException {
    Map<String, List<String>> byCause = new TreeMap<>();
    long progress = 0;
    for (int index : IntStream.range(from, to).filter(chosen).toArray()) {
      NodeSurvey node = node(survey, index);
      String cause = node.getTrouble();
      if (cause.isEmpty() && index < edges && node.getMissedByCount() > 0) {
        cause = "is not live at " + String.join(" and ", node.getMissedByList());
      } else if (cause.isEmpty()) {
        cause = index < edges ? "is changing its shards" : "is still in use";
        progress += node.getFetchedBytes();
      }
      byCause.computeIfAbsent(cause, unused -> new ArrayList<>()).add(NodeNames.of(index));
    }
    if (!byCause.isEmpty()) {
      actions.await(
          byCause.entrySet().stream()
              .map(each -> String.join(", ", each.getValue()) + " (" + each.getKey() + ")")
              .collect(Collectors.joining(", ")),
          progress);
    }
    return !byCause.isEmpty();
  }

  private static NodeSurvey node(ClusterSurvey survey, int index) {
    return index < survey.getNodesCount()
        ? survey.getNodes(index)
        : NodeSurvey.newBuilder().setTrouble("has not joined").build();
  }
}
