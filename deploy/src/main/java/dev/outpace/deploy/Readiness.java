package dev.outpace.deploy;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.deploy.Coordinators.Outcomes;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.ClusterFolder;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Waits for every node that is not under a fault to be ready. */
final class Readiness {
  static final Duration START = Duration.ofMinutes(2);
  private static final Duration CALL = Duration.ofSeconds(5);

  /** By this time the coordinator has noticed the end of a node's earlier process. */
  private static final Duration NOTICING = Duration.ofSeconds(3);

  /** The same with room for a busy machine, since overrunning it fails the start. */
  private static final Duration SURELY_NOTICED = Duration.ofSeconds(10);

  private final Cluster cluster;

  /** For each node in whose place the coordinator has another process, when that must end. */
  private final Map<String, Deadline> rivalled = new HashMap<>();

  private Readiness(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Those of these nodes that need starting: they have no process of ours, and none that someone
   * else has started serves in their place.
   */
  static List<String> missing(Cluster cluster, Collection<String> nodes) throws IOException {
    List<String> dead = new ArrayList<>(cluster.fleet().inState(nodes, State.DEAD));
    dead.removeAll(startedByOthers(cluster, dead));
    return dead;
  }

  /** Those of these nodes, which have no process of ours, that serve all the same. */
  static List<String> startedByOthers(Cluster cluster, List<String> dead) throws IOException {
    List<String> edges = dead.stream().filter(node -> !NodeNames.isCoordinator(node)).toList();
    List<String> others = new ArrayList<>(dead);
    others.removeIf(
        node -> edges.contains(node) || !ClusterFolder.servedHere(cluster.endpoint().dir(), node));
    if (!edges.isEmpty() && (!others.isEmpty() || coordinatorRuns(cluster))) {
      others.addAll(stillHeard(cluster, edges));
    }
    return others;
  }

  private static List<String> stillHeard(Cluster cluster, List<String> dead) throws IOException {
    Deadline deadline = Deadline.after(NOTICING);
    while (true) {
      List<String> heard;
      try {
        heard =
            cluster.connection().status(CALL).getEdgesList().stream()
                .filter(edge -> dead.contains(edge.getId()) && heard(edge))
                .map(EdgeStatus::getId)
                .toList();
      } catch (OutpaceException e) {
        return List.of();
      }
      if (heard.isEmpty() || deadline.passed()) {
        return heard;
      }
      Tasks.pause();
    }
  }

  /**
   * Returns what is still not ready when the time is up, each with the reason.
   *
   * @param started nodes whose end is a failure, not a fault
   */
  static List<String> await(Cluster cluster, Collection<String> started, Duration patience)
      throws IOException {
    return new Readiness(cluster).await(started, patience);
  }

  private List<String> await(Collection<String> started, Duration patience) throws IOException {
    Deadline deadline = Deadline.after(patience);
    while (true) {
      Map<String, NodeProcess> processes = cluster.processes();
      for (String node : started) {
        NodeProcess process = processes.get(node);
        if (process != null && process.state() == State.DEAD) {
          throw cluster.fleet().failedStart(node);
        }
      }
      List<String> waiting = waiting(processes);
      if (waiting.isEmpty() || deadline.passed()) {
        return waiting;
      }
      Tasks.pause();
    }
  }

  private List<String> waiting(Map<String, NodeProcess> processes) throws IOException {
    List<String> names;
    Outcomes<CoordinatorReport> survey;
    try {
      names = cluster.coordinators().names();
      survey =
          cluster
              .coordinators()
              .survey(names.stream().filter(name -> !halted(processes, name)).toList(), CALL);
    } catch (OutpaceException e) {
      return List.of(silent("the coordinator", e));
    }
    Set<String> waiting = new LinkedHashSet<>();
    // A coordinator of another engine's may be out of reach from here, and the others speak for it.
    if (cluster.managed() || survey.replies().isEmpty()) {
      survey
          .failures()
          .forEach(
              (name, e) -> waiting.add(silent(names.size() == 1 ? "the coordinator" : name, e)));
    }
    for (CoordinatorReport report : survey.replies().values()) {
      if (names.size() == 1 || !report.underFault()) {
        waiting.addAll(waitingCoordinators(report, survey.replies(), processes));
        waiting.addAll(waitingEdges(report.status().getEdgesList(), processes));
      }
    }
    return List.copyOf(waiting);
  }

  private String silent(String coordinator, OutpaceException e) {
    // A managed cluster may still be recorded at a port that another has taken since.
    if (e.reason() == Reason.BAD_INPUT || (e.reason() == Reason.DENIED && !cluster.managed())) {
      throw e;
    }
    return coordinator + " (" + e.getMessage() + ")";
  }

  private List<String> waitingCoordinators(
      CoordinatorReport view,
      Map<String, CoordinatorReport> reports,
      Map<String, NodeProcess> processes)
      throws IOException {
    List<String> waiting = new ArrayList<>();
    for (CoordinatorStatus seen : view.status().getCoordinatorsList()) {
      if (seen.getState().equals("outdated")) {
        throw new IOException("The coordinator " + seen.getDetail() + ".");
      }
      CoordinatorReport own = reports.get(seen.getId());
      boolean excused = halted(processes, seen.getId()) || (own != null && own.underFault());
      if (!excused && !seen.getState().equals("ready")) {
        waiting.add(
            seen.getId()
                + " ("
                + (seen.getDetail().isEmpty() ? seen.getState() : seen.getDetail())
                + ")");
      }
    }
    return waiting;
  }

  private List<String> waitingEdges(List<EdgeStatus> edges, Map<String, NodeProcess> processes)
      throws IOException {
    List<String> waiting = new ArrayList<>();
    for (EdgeStatus edge : edges) {
      // A node beyond the folder's count is not ours to start, so it may never come.
      if (halted(processes, edge.getId())
          || (cluster.managed() && !processes.containsKey(edge.getId()))
          || edge.getFaultsCount() > 0
          || edge.getState().equals("quarantined")) {
        continue;
      }
      NodeProcess process = processes.get(edge.getId());
      if (isRival(edge, process) || !edge.getState().equals("ready")) {
        waiting.add(
            edge.getId()
                + (process == null ? "" : " on " + process.host())
                + (edge.getDetail().isEmpty() ? "" : " (" + edge.getDetail() + ")"));
      }
    }
    return waiting;
  }

  /**
   * Whether the coordinator takes another process for this node. Just after a restart that is the
   * old one. If it lasts, the other is alive, ours will never be let in, and this throws.
   */
  private boolean isRival(EdgeStatus edge, @Nullable NodeProcess ours) throws IOException {
    if (ours == null || !ours.alive() || ours.pid() == edge.getPid() || !heard(edge)) {
      rivalled.remove(edge.getId());
      return false;
    }
    if (rivalled.computeIfAbsent(edge.getId(), id -> Deadline.after(SURELY_NOTICED)).passed()) {
      throw new IOException(
          "Another process, with pid %d on its host, already serves as %s and was not started from %s; stop it, and try again."
              .formatted(edge.getPid(), edge.getId(), cluster.endpoint().dir()));
    }
    return true;
  }

  private static boolean coordinatorRuns(Cluster cluster) throws IOException {
    return !cluster.fleet().inState(cluster.fleet().coordinators(), State.RUNNING).isEmpty();
  }

  private static boolean heard(EdgeStatus edge) {
    return edge.getPid() != 0 && List.of("starting", "ready").contains(edge.getState());
  }

  private static boolean halted(Map<String, NodeProcess> processes, String node) {
    return NodeProcess.halted(processes.get(node));
  }
}
