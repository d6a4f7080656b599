package dev.outpace.cli.cluster;

import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.deploy.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = "Show each node's state, process and faults, and how often it is late.")
final class ClusterStatusCommand implements Callable<Integer> {
  @Mixin EndpointOptions where = new EndpointOptions();

  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      description = "First wait this long for the nodes to be ready, and fail if they are not.")
  @Nullable Duration wait;

  @Option(
      names = "--watch",
      description = "Show it again each second, until Ctrl-C. With --json, each is one line.")
  boolean watch;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (Cluster cluster = Cluster.at(where.endpoint())) {
      if (wait != null) {
        cluster.requireRecovery(wait);
      }
      if (!watch) {
        ClusterView.of(cluster).print(json);
      }
    }
    if (watch) {
      new StatusWatch(where.endpoint(), json).run();
    }
    return 0;
  }
}
