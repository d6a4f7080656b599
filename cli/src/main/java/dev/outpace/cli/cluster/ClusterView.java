package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.CoordinatorReport;
import dev.outpace.deploy.Coordinators.Outcomes;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.NodeProcess;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the coordinators know of the nodes, beside what their hosts know.
 *
 * @param coordinator the one whose view of the edge nodes is shown
 */
record ClusterView(
    Coordinator coordinator,
    List<CoordinatorView> coordinators,
    List<Edge> edges,
    int users,
    int size,
    List<Edge> spares) {
  private static final List<String> HEADING =
      List.of("NODE", "STATE", "LATE", "HOST", "PID", "METRICS", "NOTES");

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
      String detail,
      @Nullable String cause,
      double lateShare) {}

  static ClusterView of(Cluster cluster) throws IOException {
    return of(cluster, Console::notice);
  }

  static ClusterView of(Cluster cluster, Consumer<String> notices) throws IOException {
    Map<String, NodeProcess> processes = cluster.processes();
    if (cluster.coordinators().running().isEmpty()) {
      throw new IOException(outage(cluster, processes));
    }
    Outcomes<CoordinatorReport> survey = cluster.coordinators().survey();
    // One that is cut off or starting would show healthy nodes as missing.
    CoordinatorReport best =
        Collections.max(
            survey.replies().values(), Comparator.comparingLong(ClusterView::readyEdges));
    ClusterStatus status = best.status();
    List<Edge> edges = new ArrayList<>();
    for (EdgeStatus edge : status.getEdgesList()) {
      edges.add(edge(cluster, asAllSeeIt(edge, survey), processes.get(edge.getId())));
    }
    List<Edge> spares = new ArrayList<>();
    for (EdgeStatus spare : status.getSparesList()) {
      spares.add(edge(cluster, spare, processes.get(spare.getId())));
    }
    SizeNotice.of(cluster, status).ifPresent(notices);
    NodeProcess own = processes.get(best.name());
    return new ClusterView(
        new Coordinator(
            cluster.coordinators().addressOf(best.name()).toString(),
            status.getPid(),
            status.getMetricsUrl(),
            own == null ? null : own.host()),
        CoordinatorView.all(cluster, survey, best, processes),
        edges,
        status.getBatchVectors(),
        status.getSize(),
        spares);
  }

  private static long readyEdges(CoordinatorReport report) {
    return report.status().getEdgesList().stream()
        .filter(edge -> edge.getState().equals("ready"))
        .count();
  }

  /**
   * Each coordinator knows only its own links and batches. A fault that not all have says where it
   * is, and lateness is taken from the one that gave the node its latest batch.
   */
  private static EdgeStatus asAllSeeIt(EdgeStatus edge, Outcomes<CoordinatorReport> survey) {
    EdgeStatus.Builder merged = edge.toBuilder().clearFaults().clearFaultedMessages();
    Map<String, List<String>> holders = new LinkedHashMap<>();
    long latest = Long.MAX_VALUE;
    for (CoordinatorReport report : survey.replies().values()) {
      for (EdgeStatus seen : report.status().getEdgesList()) {
        if (seen.getId().equals(edge.getId())) {
          if (seen.hasSinceBatchNanos() && seen.getSinceBatchNanos() < latest) {
            latest = seen.getSinceBatchNanos();
            merged.setLateShare(seen.getLateShare());
          }
          merged.setFaultedMessages(merged.getFaultedMessages() + seen.getFaultedMessages());
          seen.getFaultsList()
              .forEach(
                  fault ->
                      holders.computeIfAbsent(fault, key -> new ArrayList<>()).add(report.name()));
        }
      }
    }
    holders.forEach(
        (fault, names) ->
            merged.addFaults(
                names.size() == survey.replies().size()
                    ? fault
                    : fault + " at " + String.join(" and ", names)));
    return merged.build();
  }

  /** What to say of a cluster whose coordinators are all dead or paused. */
  private static String outage(Cluster cluster, Map<String, NodeProcess> processes)
      throws IOException {
    State state = Objects.requireNonNull(processes.get(FaultSpec.COORDINATOR)).state();
    Optional<String> cause =
        state == State.DEAD ? cluster.causeOfDeath(FaultSpec.COORDINATOR) : Optional.empty();
    String outage;
    if (processes.values().stream().allMatch(node -> node.state() == State.DEAD)) {
      outage = cluster.endpoint().absent();
    } else if (cluster.coordinators().names().size() > 1) {
      outage = "Every coordinator is dead or paused; 'outpace cluster up' brings them back.";
    } else {
      outage =
          "The coordinator is %s; 'outpace cluster up' brings it back.".formatted(label(state));
    }
    return outage + cause.map(why -> " The coordinator's log says why it ended: " + why).orElse("");
  }

  private static Edge edge(Cluster cluster, EdgeStatus edge, @Nullable NodeProcess ours)
      throws IOException {
    boolean dead = ours != null && ours.state() == State.DEAD;
    // If it serves all the same, then someone has started it by hand.
    boolean byHand = dead && List.of("ready", "spare").contains(edge.getState());
    NodeProcess process = byHand ? null : ours;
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
        edge.getDetail(),
        dead && !byHand ? cluster.causeOfDeath(edge.getId()).orElse(null) : null,
        edge.getLateShare());
  }

  static String label(State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }

  void print(boolean json) {
    if (json) {
      Console.json(this);
    } else {
      lines(true).forEach(Console::result);
    }
  }

  /** The nodes that were late in most of their recent batches. */
  List<String> mostlyLate() {
    return edges.stream().filter(edge -> edge.lateShare() > 0.5).map(Edge::id).toList();
  }

  /** Without the addresses of the metrics, the table fits a narrow terminal. */
  List<String> lines(boolean withMetrics) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(HEADING);
    coordinators.forEach(each -> rows.add(each.row()));
    for (Edge edge : Stream.concat(edges.stream(), spares.stream()).toList()) {
      String process = edge.process();
      List<String> notes = new ArrayList<>(edge.faults());
      Stream.of(
              process == null || process.equals("running") ? "" : "process " + process,
              Objects.toString(edge.cause(), edge.detail()))
          .filter(note -> !note.isEmpty())
          .forEach(notes::add);
      rows.add(
          List.of(
              edge.id(),
              edge.state(),
              Math.round(100 * edge.lateShare()) + "%",
              Objects.toString(edge.host(), "-"),
              edge.pid() == 0 ? "-" : Long.toString(edge.pid()),
              edge.metricsUrl(),
              notes.isEmpty() ? edge.kernel() : String.join("; ", notes)));
    }
    if (!withMetrics) {
      rows.replaceAll(ArrayList::new);
      rows.forEach(row -> row.remove(HEADING.indexOf("METRICS")));
    }
    return Stream.concat(
            Console.aligned(rows).stream(),
            coordinators.stream().flatMap(CoordinatorView::setAsideNotices))
        .toList();
  }
}
