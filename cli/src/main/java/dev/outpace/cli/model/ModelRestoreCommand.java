package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.SetAsideFiles;
import dev.outpace.v1.ModelSummary;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "restore", description = "Serve a model again whose file was set aside.")
final class ModelRestoreCommand implements Callable<Integer> {
  @Parameters(paramLabel = "ID", description = "The file, as 'cluster status' lists it.")
  String id = "";

  @Option(names = "--as", paramLabel = "NAME", description = "Serve it under this name.")
  String name = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin EndpointOptions where = new EndpointOptions();

  @Override
  public Integer call() throws IOException {
    try (Cluster cluster = Cluster.at(where.endpoint())) {
      ModelSummary model = new SetAsideFiles(cluster).restore(id, name);
      if (json) {
        Console.json(Map.of("restored", model.getName()));
      } else {
        Console.result(
            "Restored '%s': %d x %d.".formatted(model.getName(), model.getRows(), model.getCols()));
      }
    }
    return 0;
  }
}
