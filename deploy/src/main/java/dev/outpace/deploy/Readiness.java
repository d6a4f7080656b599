package dev.outpace.deploy;

import static dev.outpace.deploy.FaultSpec.COORDINATOR;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Waits for every node that is not under a fault to be ready. */
final class Readiness {
  static final Duration START = Duration.ofMinutes(2);
  private static final Duration CALL = Duration.ofSeconds(5);

  private Readiness() {}

  /**
   * Returns what is still not ready when the time is up, each with the reason.
   *
   * @param started nodes whose end is a failure, not a fault
   */
  static List<String> await(Cluster cluster, Collection<String> started, Duration patience)
      throws IOException {
    long start = System.nanoTime();
    while (true) {
      Map<String, NodeProcess> processes = cluster.processes();
      for (String node : started) {
        NodeProcess process = processes.get(node);
        if (process != null && process.state() == State.DEAD) {
          throw cluster.fleet().failedStart(node);
        }
      }
      List<String> waiting = waiting(cluster, processes);
      if (waiting.isEmpty() || System.nanoTime() - start >= patience.toNanos()) {
        return waiting;
      }
      Tasks.pause();
    }
  }

  private static List<String> waiting(Cluster cluster, Map<String, NodeProcess> processes) {
    if (halted(processes, COORDINATOR)) {
      return List.of();
    }
    List<EdgeStatus> edges;
    try {
      edges = cluster.connection().status(CALL).getEdgesList();
    } catch (OutpaceException e) {
      // A managed cluster may still be recorded at a port that another has taken since.
      if (e.reason() == Reason.BAD_INPUT || (e.reason() == Reason.DENIED && !cluster.managed())) {
        throw e;
      }
      return List.of("the coordinator (" + e.getMessage() + ")");
    }
    List<String> waiting = new ArrayList<>();
    for (EdgeStatus edge : edges) {
      if (halted(processes, edge.getId())
          || edge.getFaultsCount() > 0
          || edge.getState().equals("quarantined")) {
        continue;
      }
      // Just after a restart, the coordinator may still take the old process for ready.
      NodeProcess process = processes.get(edge.getId());
      boolean current = process == null || !process.alive() || process.pid() == edge.getPid();
      if (!current || !edge.getState().equals("ready")) {
        waiting.add(
            edge.getId()
                + (process == null ? "" : " on " + process.host())
                + (edge.getDetail().isEmpty() ? "" : " (" + edge.getDetail() + ")"));
      }
    }
    return waiting;
  }

  private static boolean halted(Map<String, NodeProcess> processes, String node) {
    NodeProcess process = processes.get(node);
    return process != null && (process.state() == State.DEAD || process.state() == State.PAUSED);
  }
}
