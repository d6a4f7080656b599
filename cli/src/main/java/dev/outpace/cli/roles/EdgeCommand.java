package dev.outpace.cli.roles;

import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.edge.EdgeNode;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outpace edge}. */
@Command(name = "edge", description = "Run one edge node in the foreground.")
public final class EdgeCommand implements Callable<Integer> {
  @Mixin EndpointOptions cluster = new EndpointOptions();
  @Mixin RoleOptions role = new RoleOptions();

  @Option(names = "--id", paramLabel = "edge-N", description = "Which node this is, from edge-1.")
  @Nullable String id;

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
    int node = id != null ? NodeNames.parse(id) : ordinal != null ? ordinal : -1;
    if (node < 0 || node >= Limits.EDGES) {
      throw new BadInputException(
          "Say which node this is, with --id from edge-1 to edge-" + Limits.EDGES + ".");
    }
    if (threads < 1) {
      throw new BadInputException("--threads is " + threads + "; give 1 or more.");
    }
    DirOption folder = cluster.access.folder;
    folder.dir = RoleOptions.following(folder.dir);
    return role.serve(
        new EdgeNode(cluster.endpoint(), node, threads, role.metricsListen),
        folder.dir.resolve(NodeNames.of(node)));
  }
}
