package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.SetAsideFiles;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "discard", description = "Delete a model's file that was set aside.")
final class ModelDiscardCommand implements Callable<Integer> {
  @Parameters(paramLabel = "ID", description = "The file, as 'cluster status' lists it.")
  String id = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin EndpointOptions where = new EndpointOptions();

  @Override
  public Integer call() throws IOException {
    try (Cluster cluster = Cluster.at(where.endpoint())) {
      new SetAsideFiles(cluster).discard(id);
    }
    if (json) {
      Console.json(Map.of("discarded", id));
    } else {
      Console.result("Discarded " + id + ".");
    }
    return 0;
  }
}
