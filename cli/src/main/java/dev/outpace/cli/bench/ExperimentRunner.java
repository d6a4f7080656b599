package dev.outpace.cli.bench;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.report.Report;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.run.Engine;
import dev.outpace.lab.run.Interruption;
import dev.outpace.lab.run.Observer;
import dev.outpace.lab.run.SweepRun;
import dev.outpace.runtime.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiConsumer;
import picocli.CommandLine.Model.CommandSpec;

/** What bench, demo and simulate share: runs an experiment with progress on the terminal. */
public final class ExperimentRunner {
  private final Engine engine;
  private final Map<Arithmetic, Costs> costs = new EnumMap<>(Arithmetic.class);
  private final Observer observer = new TerminalObserver();

  /** Plans with the costs that calibrate has left in {@code dir}, if any. */
  public ExperimentRunner(Engine engine, Path dir) throws IOException {
    this.engine = engine;
    for (Arithmetic arithmetic : Arithmetic.values()) {
      costs.put(arithmetic, CalibrationFile.readOrDefaults(dir, arithmetic));
    }
  }

  Costs costs(Arithmetic arithmetic) {
    return costs.getOrDefault(arithmetic, Costs.defaults(arithmetic));
  }

  /** Runs it under the command's flags, prints its table, and returns the exit code. */
  public int run(Experiment experiment, ResultOptions output, CommandSpec command)
      throws IOException {
    return run(
        experiment.overriddenBy(ExperimentOptions.given(command)),
        output,
        command.name(),
        (summary, folder) -> ReportCommand.show(summary, folder, output.json));
  }

  /** Returns the exit code. {@code show} is called even after Ctrl-C. */
  int run(
      Experiment given,
      ResultOptions output,
      String command,
      BiConsumer<Summary, ResultFolder> show)
      throws IOException {
    FileOptions files = FileOptions.of(given.base());
    Trials reader = new Trials(files.forModel(), files.forOther(), Console::notice);
    SweepRun sweep = new SweepRun(engine, given, reader, output.resumed(), observer);
    try (Interruption interruption = new Interruption()) {
      ResultFolder folder = output.create(command);
      try {
        sweep.run(folder, costs, interruption);
      } catch (IOException | RuntimeException e) {
        folder.removeIfUnused();
        if (!interruption.requested()) {
          throw e;
        }
        observer.notice("Interrupted before any request was counted.");
        return 1;
      }
      Summary summary = Report.build(folder);
      show.accept(summary, folder);
      boolean complete = summary.run().ending().equals(RunRecord.COMPLETE);
      return complete && summary.sound() && summary.totals().ok() > 0 ? 0 : 1;
    }
  }
}
