package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.cli.common.RateConverter;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Hosts;
import dev.outpace.deploy.Resizer;
import dev.outpace.deploy.resize.Target;
import dev.outpace.runtime.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "resize",
    description = {
      "Add or retire edge nodes while requests flow, and spread every model over the new set.",
      "If it is cut short, every model stays served, and running it again finishes the job."
    })
final class ClusterResizeCommand implements Callable<Integer> {
  @Mixin EndpointOptions cluster = new EndpointOptions();

  @Option(
      names = "--edges",
      paramLabel = "N",
      description = "The edge nodes to have, e (default: as many as --hosts names).")
  @Nullable Integer edges;

  @Option(
      names = "--hosts",
      paramLabel = "FILE",
      description = "A hosts file to take the place of the cluster's. No running node is moved.")
  @Nullable Path hosts;

  @Option(
      names = "--storage",
      paramLabel = "SHARE",
      split = ",",
      converter = RateConverter.class,
      description =
          "A new limit, mu, for every model: one for all nodes, or one for each (default: the"
              + " model's own).")
  List<Double> storage = new ArrayList<>();

  @Option(
      names = "--speeds",
      paramLabel = "FACTOR",
      split = ",",
      converter = RateConverter.class,
      description = "New speeds for every model's plan, as in 1,1,0.5 (default: the model's own).")
  List<Double> speeds = new ArrayList<>();

  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      description = "How long to wait for a node or a coordinator that is absent (default: 2m).")
  Duration patience = Resizer.PATIENCE;

  @Option(names = "--json", description = "Print the status as JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Hosts others = hosts == null ? null : Hosts.read(hosts);
    Target target = new Target(size(others), storage, speeds);
    try (Cluster running = Cluster.at(cluster.endpoint())) {
      if (others != null && !running.managed()) {
        throw new BadInputException(
            "--hosts is for a cluster that 'cluster up' started from %s; name its folder with --dir, or start the nodes yourself."
                .formatted(cluster.endpoint().dir()));
      }
      resizer(target, cluster.endpoint().dir(), patience)
          .resize(running, spec -> others == null ? spec : spec.withHosts(others));
    }
    // The first handle knows the nodes that there were.
    try (Cluster resized = Cluster.at(cluster.endpoint())) {
      ClusterView.of(resized).print(json);
    }
    return 0;
  }

  private int size(@Nullable Hosts others) {
    if (edges != null) {
      return ClusterSpec.DEFAULT.withEdges(edges).edges();
    }
    if (others == null) {
      throw new BadInputException(
          "Say how many edge nodes the cluster is to have, with --edges N.");
    }
    return ClusterSpec.DEFAULT.withEdges(others.edges()).edges();
  }

  /** It plans with the costs that {@code calibrate} left in {@code dir}, as a load does. */
  static Resizer resizer(Target target, Path dir, Duration patience) {
    return new Resizer(
        target,
        arithmetic -> CalibrationFile.readOrDefaults(dir, arithmetic),
        patience,
        Console::notice);
  }
}
