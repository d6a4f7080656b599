package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.NodeProcess;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of the nodes, beside what their hosts know. */
record ClusterView(Coordinator coordinator, List<Edge> edges, int users) {
  record Coordinator(String address, long pid, String metricsUrl, @Nullable String host) {}

  record Edge(
      String id,
      long pid,
      String state,
      String metricsUrl,
      @Nullable String host,
      @Nullable String process,
      String kernel,
      List<String> faults,
      long faultedMessages,
      String detail) {}

  static ClusterView of(Cluster cluster) throws IOException {
    Map<String, NodeProcess> processes = cluster.processes();
    NodeProcess own = processes.get(FaultSpec.COORDINATOR);
    if (own != null && (own.state() == State.DEAD || own.state() == State.PAUSED)) {
      boolean allDead = processes.values().stream().allMatch(node -> node.state() == State.DEAD);
      throw new IOException(
          allDead
              ? cluster.endpoint().absent()
              : "The coordinator is %s; 'outpace cluster up' brings it back."
                  .formatted(label(own.state())));
    }
    ClusterStatus status = cluster.connection().status();
    return new ClusterView(
        new Coordinator(
            cluster.endpoint().locate().toString(),
            status.getPid(),
            status.getMetricsUrl(),
            own == null ? null : own.host()),
        status.getEdgesList().stream()
            .map(edge -> edge(edge, processes.get(edge.getId())))
            .toList(),
        status.getBatchVectors());
  }

  private static Edge edge(EdgeStatus edge, @Nullable NodeProcess process) {
    return new Edge(
        edge.getId(),
        edge.getPid(),
        edge.getState(),
        edge.getMetricsUrl(),
        process == null ? null : process.host(),
        process == null ? null : label(process.state()),
        edge.getKernel(),
        edge.getFaultsList(),
        edge.getFaultedMessages(),
        edge.getDetail());
  }

  private static String label(State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }

  void print(boolean json) {
    if (json) {
      Console.json(this);
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("NODE", "STATE", "HOST", "PID", "METRICS", "NOTES"));
    rows.add(
        List.of(
            FaultSpec.COORDINATOR,
            "ready",
            Objects.toString(coordinator.host(), "-"),
            Long.toString(coordinator.pid()),
            coordinator.metricsUrl(),
            "listens on " + coordinator.address()));
    for (Edge edge : edges) {
      String process = edge.process();
      List<String> notes = new ArrayList<>(edge.faults());
      Stream.of(
              process == null || process.equals("running") ? "" : "process " + process,
              edge.detail())
          .filter(note -> !note.isEmpty())
          .forEach(notes::add);
      rows.add(
          List.of(
              edge.id(),
              edge.state(),
              Objects.toString(edge.host(), "-"),
              edge.pid() == 0 ? "-" : Long.toString(edge.pid()),
              edge.metricsUrl(),
              notes.isEmpty() ? edge.kernel() : String.join("; ", notes)));
    }
    Console.table(rows);
  }
}
