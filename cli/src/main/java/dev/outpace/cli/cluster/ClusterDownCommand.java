package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "down",
    description = "Finish the requests in flight and stop the nodes. Stored models stay.")
final class ClusterDownCommand implements Callable<Integer> {
  @Mixin DirOption folder = new DirOption();

  @Option(
      names = "--purge",
      description = "Also remove the package, credentials, logs and models from the other hosts.")
  boolean purge;

  @Override
  public Integer call() throws IOException {
    try (Cluster cluster = Cluster.at(Endpoint.of(folder.dir))) {
      if (!cluster.managed()) {
        Console.notice("No cluster was started from " + folder.dir + ", so nothing was stopped.");
        return 0;
      }
      if (purge) {
        cluster.purge();
      } else {
        cluster.down();
      }
    }
    Console.notice("The cluster in " + folder.dir + " is down.");
    return 0;
  }
}
