package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "logs", description = "Print the end of the nodes' logs, from whichever host.")
final class ClusterLogsCommand implements Callable<Integer> {
  @Mixin DirOption folder = new DirOption();

  @Parameters(
      paramLabel = "NODE",
      description = "coordinator, coordinator-2, edge-1 and so on (default: all).")
  List<String> nodes = new ArrayList<>();

  @Option(names = "--lines", paramLabel = "N", description = "Lines of each log (default: 50).")
  int lines = 50;

  @Override
  public Integer call() throws IOException {
    if (lines < 1) {
      throw new BadInputException("--lines is " + lines + "; give 1 or more.");
    }
    int exitCode = 0;
    try (Cluster cluster = Cluster.at(Endpoint.of(folder.dir))) {
      for (String node : nodes.isEmpty() ? cluster.nodes() : nodes) {
        try {
          cluster.log(node, lines).lines().forEach(line -> Console.result(node + " | " + line));
        } catch (IOException e) {
          Console.error(String.valueOf(e.getMessage()));
          exitCode = 1;
        }
      }
    }
    return exitCode;
  }
}
