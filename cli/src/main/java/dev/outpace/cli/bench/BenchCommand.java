package dev.outpace.cli.bench;

import dev.outpace.cli.cluster.PlacementOptions;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Hosts;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.run.Bench;
import dev.outpace.lab.run.Testbed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Measure schemes on the wall clock, on the same delays, and write a report.",
      "Starts a cluster of its own, unless --dir or --coordinator names a running one."
    })
public final class BenchCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "An experiment in YAML, with sweeps and faults. Flags win over its keys.")
  @Nullable Path file;

  @Mixin ResultOptions output = new ResultOptions();
  @Mixin ExperimentOptions parameters = new ExperimentOptions();
  @Mixin PlacementOptions placement = new PlacementOptions();
  @Mixin EndpointOptions endpoint = new EndpointOptions();
  @Mixin FileOptions files = new FileOptions();
  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    CommandSpec command = Objects.requireNonNull(spec);
    Experiment experiment =
        file == null ? Experiment.titled("Schemes on the wall clock") : ExperimentFile.read(file);
    Hosts hosts = placement.hosts();
    if (hosts != null) {
      experiment =
          experiment.defaultingTo(
              Map.of(
                  Parameter.EDGES,
                  Integer.toString(hosts.edges()),
                  Parameter.COORDINATORS,
                  Integer.toString(hosts.coordinators())));
    }
    return new ExperimentRunner(new Bench(testbed(command)), endpoint.access.folder.dir)
        .run(experiment, output, command);
  }

  private Testbed testbed(CommandSpec command) throws IOException {
    if (endpoint.coordinator == null && !namesRunningCluster(command)) {
      return new Testbed.Own(
          placement.applyTo(ClusterSpec.DEFAULT.withInsecure(endpoint.access.insecure)));
    }
    for (String flag :
        List.of("--hosts", "--launcher", "--ssh-config", "--listen", "--advertise", "--window")) {
      if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new BadInputException(
            flag
                + " is for a new cluster, but --dir or --coordinator names a running one; leave one of them out.");
      }
    }
    return new Testbed.Named(endpoint.endpoint());
  }

  /** A typed --dir must hold a cluster. OUTPACE_DIR may just be where one would go. */
  private boolean namesRunningCluster(CommandSpec command) throws IOException {
    if (command.commandLine().getParseResult().hasMatchedOption("--dir")) {
      return true;
    } else if (ExperimentOptions.text(command.findOption("--dir")) == null) {
      return false;
    }
    Path dir = endpoint.access.folder.dir;
    boolean running = Cluster.mayRunIn(dir);
    if (!running) {
      Console.notice(
          "No cluster is running in %s, which OUTPACE_DIR names, so bench starts its own."
              .formatted(dir));
    }
    return running;
  }
}
