package dev.outpace.cli.roles;

import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.edge.EdgeProcess;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outpace edge}. */
@Command(name = "edge", description = "Run an edge node, or several, in the foreground.")
public final class EdgeCommand implements Callable<Integer> {
  @Mixin EndpointOptions cluster = new EndpointOptions();
  @Mixin RoleOptions role = new RoleOptions();

  @Option(
      names = "--id",
      paramLabel = "edge-N",
      split = ",",
      description = "Which node this is, from edge-1; a comma list runs several in this process.")
  @Nullable List<String> ids;

  @Option(
      names = "--ordinal",
      paramLabel = "N",
      description = "In place of --id, as schedulers count: 0 is edge-1.")
  @Nullable Integer ordinal;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Cores that share a large product (default: all).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Integer> nodes = nodes();
    if (threads < 1) {
      throw new BadInputException("--threads is " + threads + "; give 1 or more.");
    }
    DirOption folder = cluster.access.folder;
    folder.dir = RoleOptions.following(folder.dir);
    EdgeProcess process = new EdgeProcess(cluster.endpoint(), nodes, threads, role.metricsListen);
    Map<Integer, RoleOptions.Watch> folders = new HashMap<>();
    for (int node : nodes) {
      folders.put(node, RoleOptions.keeping(process.folderOf(node)));
    }
    return role.serve(
        process,
        () -> {
          folders.keySet().retainAll(process.heedStopRequests());
          boolean goesOn = !folders.isEmpty();
          for (RoleOptions.Watch each : folders.values()) {
            goesOn &= each.goesOn();
          }
          return goesOn;
        });
  }

  private List<Integer> nodes() {
    List<Integer> nodes =
        ids != null
            ? ids.stream().map(NodeNames::parse).toList()
            : ordinal != null ? List.of(ordinal) : List.of();
    if (nodes.isEmpty() || nodes.stream().anyMatch(node -> node < 0 || node >= Limits.EDGES)) {
      throw new BadInputException(
          "Say which node this is, with --id from edge-1 to edge-" + Limits.EDGES + ".");
    }
    for (int node : nodes) {
      if (nodes.indexOf(node) != nodes.lastIndexOf(node)) {
        throw new BadInputException(
            "--id names " + NodeNames.of(node) + " twice; name each node once.");
      }
    }
    return nodes;
  }
}
