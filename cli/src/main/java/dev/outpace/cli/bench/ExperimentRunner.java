package dev.outpace.cli.bench;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.report.Report;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.run.Bench;
import dev.outpace.lab.run.Interruption;
import dev.outpace.lab.run.Observer;
import dev.outpace.lab.run.Testbed;
import dev.outpace.runtime.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What bench and demo share: runs an experiment with progress on the terminal. */
final class ExperimentRunner implements Observer {
  private final Testbed testbed;
  private final FileOptions files;
  private final Map<Arithmetic, Costs> costs = new EnumMap<>(Arithmetic.class);
  private @Nullable ProgressMeter progress;

  /** Plans with the costs that calibrate has left in {@code dir}, if any. */
  ExperimentRunner(Testbed testbed, FileOptions files, Path dir) throws IOException {
    this.testbed = testbed;
    this.files = files;
    for (Arithmetic arithmetic : Arithmetic.values()) {
      costs.put(arithmetic, CalibrationFile.readOrDefaults(dir, arithmetic));
    }
  }

  Costs costs(Arithmetic arithmetic) {
    return costs.getOrDefault(arithmetic, Costs.defaults(arithmetic));
  }

  /** Returns the exit code. {@code show} is called even after Ctrl-C. */
  int run(
      Experiment given,
      ResultOptions output,
      String command,
      BiConsumer<Summary, ResultFolder> show)
      throws IOException {
    String seed = Integer.toString(ThreadLocalRandom.current().nextInt(1_000_000_000));
    Experiment experiment = testbed.adapt(given).defaultingTo(Map.of(Parameter.SEED, seed));
    List<Trial> trials =
        new Trials(
                path -> FileOptions.open(path, files.forModel()),
                path -> FileOptions.open(path, files.forOther()),
                Console::notice)
            .of(experiment);
    try (Interruption interruption = new Interruption()) {
      ResultFolder folder = output.create(command);
      try {
        Bench bench = new Bench(trials, testbed, costs, this, interruption);
        List<String> seeds =
            trials.stream().map(each -> Long.toString(each.seed())).distinct().toList();
        notice((seeds.size() == 1 ? "Seed: " : "Seeds: ") + String.join(", ", seeds));
        bench.run(experiment, folder);
      } catch (IOException | RuntimeException e) {
        folder.removeIfUnused();
        if (!interruption.requested()) {
          throw e;
        }
        notice("Interrupted before any request was counted.");
        return 1;
      }
      Summary summary = Report.build(folder);
      show.accept(summary, folder);
      boolean complete = summary.run().ending().equals(RunRecord.COMPLETE);
      return complete && summary.sound() && summary.totals().ok() > 0 ? 0 : 1;
    }
  }

  @Override
  public void notice(String sentence) {
    end();
    Console.notice(sentence);
  }

  @Override
  public void begin(String stage, long steps) {
    end();
    if (!Boolean.getBoolean("outpace.terminal")) {
      Console.notice(stage + "...");
    }
    progress = new ProgressMeter(stage, steps);
  }

  @Override
  public void reached(long step) {
    if (progress != null) {
      progress.stepTo(step);
    }
  }

  @Override
  public void end() {
    if (progress != null) {
      progress.close();
      progress = null;
    }
  }
}
