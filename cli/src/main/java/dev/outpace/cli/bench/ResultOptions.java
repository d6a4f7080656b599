package dev.outpace.cli.bench;

import dev.outpace.coding.BadInputException;
import dev.outpace.lab.results.ResultFolder;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an experiment's results go. */
public final class ResultOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results (default: a new one in outpace-results).")
  @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace results that are already in --out.")
  boolean overwrite;

  @Option(names = "--resume", description = "Keep the points that --out has, and run the others.")
  boolean resume;

  @Option(names = "--json", description = "Print summary.json in place of the table.")
  boolean json;

  /** For a command that declares these flags itself. */
  public static ResultOptions of(
      @Nullable Path out, boolean overwrite, boolean resume, boolean json) {
    ResultOptions options = new ResultOptions();
    options.out = out;
    options.overwrite = overwrite;
    options.resume = resume;
    options.json = json;
    return options;
  }

  /** The results to go on from, if there are any and that was asked for. */
  @Nullable ResultFolder resumed() {
    if (resume && out == null) {
      throw new BadInputException("--resume needs the folder to complete; name it with --out.");
    } else if (resume && overwrite) {
      throw new BadInputException(
          "--resume keeps results and --overwrite replaces them; leave one out.");
    }
    return out != null && resume && new ResultFolder(out).hasRun() ? new ResultFolder(out) : null;
  }

  ResultFolder create(String command) throws IOException {
    return out == null
        ? ResultFolder.createIn(Path.of("outpace-results"), command)
        : ResultFolder.create(out, overwrite || resume);
  }
}
