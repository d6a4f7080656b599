package dev.outpace.cli.bench;

import dev.outpace.lab.results.ResultFolder;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an experiment's results go. */
final class ResultOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results (default: a new one in outpace-results).")
  @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace results that are already in --out.")
  boolean overwrite;

  @Option(names = "--json", description = "Print summary.json in place of the table.")
  boolean json;

  ResultFolder create(String command) throws IOException {
    return out == null
        ? ResultFolder.createIn(Path.of("outpace-results"), command)
        : ResultFolder.create(out, overwrite);
  }
}
