package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
      for (List<String> group :
          nodes.isEmpty() ? cluster.nodesByProcess() : nodes.stream().map(List::of).toList()) {
        try {
          print(cluster, group);
        } catch (IOException e) {
          Console.error(String.valueOf(e.getMessage()));
          exitCode = 1;
        }
      }
    }
    return exitCode;
  }

  /** Nodes of one process have one log, which is printed under the first one's name. */
  private void print(Cluster cluster, List<String> group) throws IOException {
    String first = group.get(0);
    // Nodes that would now be started together may have run apart, after a resize.
    boolean ended =
        group.size() > 1 && Objects.requireNonNull(cluster.processes().get(first)).pid() == 0;
    String log = cluster.log(first, lines);
    List<String> sharing = new ArrayList<>();
    List<String> apart = new ArrayList<>();
    for (String node : group.subList(1, group.size())) {
      (ended && !cluster.log(node, lines).equals(log) ? apart : sharing).add(node);
    }
    if (!sharing.isEmpty()) {
      Console.notice(
          "%s shares a process, and so its log, with %s."
              .formatted(first, String.join(", ", sharing)));
    }
    log.lines().forEach(line -> Console.result(first + " | " + line));
    if (!apart.isEmpty()) {
      print(cluster, apart);
    }
  }
}
