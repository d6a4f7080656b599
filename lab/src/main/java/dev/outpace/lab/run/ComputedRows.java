package dev.outpace.lab.run;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.outpace.client.OutpaceException;
import dev.outpace.deploy.Cluster;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Variant;
import dev.outpace.v1.EdgeStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads from the nodes' heartbeats how much they multiply during the counted requests. */
final class ComputedRows {
  /** Long enough for one more heartbeat. */
  private static final Duration SETTLING = Duration.ofMillis(300);

  private final Cluster cluster;
  private final Map<Long, Long> byVersion = new HashMap<>();
  private List<EdgeStatus> before = List.of();
  private boolean known = true;

  ComputedRows(Cluster cluster) {
    this.cluster = cluster;
  }

  void start() {
    before = read();
  }

  void stop() {
    List<EdgeStatus> after = read();
    known &= pids(after).equals(pids(before));
    count(after, 1);
    count(before, -1);
    before = after;
  }

  /** Null if some node's count was lost with its process, or could not be read. */
  @Nullable List<RunRecord.Computed> of(List<Arm> arms, LoadedModels models) {
    Map<Long, List<Variant>> variants = new LinkedHashMap<>();
    for (Arm arm : arms) {
      variants
          .computeIfAbsent(models.of(arm).version(), unused -> new ArrayList<>())
          .add(arm.variant());
    }
    return known
        ? variants.entrySet().stream()
            .map(
                each ->
                    new RunRecord.Computed(
                        each.getValue(), byVersion.getOrDefault(each.getKey(), 0L)))
            .toList()
        : null;
  }

  private List<EdgeStatus> read() {
    Uninterruptibles.sleepUninterruptibly(SETTLING);
    try {
      return cluster.connection().status(Duration.ofSeconds(2)).getEdgesList();
    } catch (OutpaceException e) {
      known = false;
      return List.of();
    }
  }

  private void count(List<EdgeStatus> nodes, int sign) {
    for (EdgeStatus node : nodes) {
      node.getComputedRowsMap()
          .forEach((version, rows) -> byVersion.merge(version, sign * rows, Long::sum));
    }
  }

  private static List<Long> pids(List<EdgeStatus> nodes) {
    return nodes.stream().map(EdgeStatus::getPid).toList();
  }
}
