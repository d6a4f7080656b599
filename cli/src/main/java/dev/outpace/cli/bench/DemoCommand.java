package dev.outpace.cli.bench;

import dev.outpace.cli.cluster.PlacementOptions;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DelayOption;
import dev.outpace.cli.common.DirOption;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.run.Bench;
import dev.outpace.lab.run.Testbed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    abbreviateSynopsis = true,
    description =
        "Race coded against uncoded inference on a local cluster with stragglers, and check every answer.")
public final class DemoCommand implements Callable<Integer> {
  private static final String BASELINE = "uncoded";

  /** After so short a warm-up, real decoding and transport would blur the paper's milliseconds. */
  private static final String TIME_SCALE = "3";

  private static final int BAR_WIDTH = 36;

  @Option(
      names = "--requests",
      paramLabel = "N",
      description = "The requests for each scheme (default: as many as fit in 10 seconds).")
  @Nullable String requests;

  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      description = DelayOption.HELP + " (default: exp:30ms).")
  @Nullable String delay;

  @Mixin DelayOption trace = new DelayOption();

  @Option(
      names = "--pace",
      paramLabel = "paper|off",
      description = "Whether a product takes delta and the downlink is emulated (default: paper).")
  @Nullable String pace;

  @Option(
      names = "--time-scale",
      paramLabel = "N",
      description = "Stretch the delays, delta and the downlink N times (default: 3).")
  String timeScale = TIME_SCALE;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes the delays (default: random, and printed).")
  @Nullable String seed;

  @Mixin ResultOptions output = new ResultOptions();
  @Mixin PlacementOptions placement = new PlacementOptions();
  @Mixin DirOption folder = new DirOption();
  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    ExperimentRunner runner =
        new ExperimentRunner(
            new Bench(new Testbed.Own(placement.applyTo(ClusterSpec.DEFAULT))), folder.dir);
    String best =
        Planner.best(Setting.PAPER, DesignRequest.of(Schemes.AUTO), runner.costs(Arithmetic.BINARY))
            .design()
            .scheme();
    Experiment experiment =
        Experiment.titled("Coded against uncoded, on the same stragglers")
            .overriddenBy(ExperimentOptions.given(Objects.requireNonNull(spec)))
            .defaultingTo(
                Map.of(
                    Parameter.SCHEME,
                    String.join(",", best, Schemes.DEFAULT, BASELINE),
                    Parameter.TIME_SCALE,
                    TIME_SCALE,
                    Parameter.WARM_UP,
                    "10s"))
            .defaultingTo(requests == null ? Map.of(Parameter.DURATION, "10s") : Map.of());
    Console.notice(
        "Ten users ask for y = W x, where W is 10,000 x 10,000, from five edge nodes that straggle.");
    if (!timeScale.equals("1")) {
      Console.notice(
          "Emulated time is stretched %s times, so that real overheads matter less; 'outpace bench' runs at the paper's speed."
              .formatted(timeScale));
    }
    return runner.run(experiment, output, "demo", this::show);
  }

  private void show(Summary summary, ResultFolder results) {
    List<Result> answered = summary.results().stream().filter(result -> result.ok() > 0).toList();
    if (!output.json && !answered.isEmpty()) {
      Console.result("");
      Console.table(bars(answered));
      Console.result("");
    }
    ReportCommand.show(summary, results, output.json);
  }

  private static List<List<String>> bars(List<Result> results) {
    double slowest = results.stream().mapToDouble(DemoCommand::mean).max().orElseThrow();
    Result baseline =
        results.stream().filter(r -> r.scheme().equals(BASELINE)).findFirst().orElse(null);
    List<List<String>> lines = new ArrayList<>();
    for (Result result : results) {
      String role =
          switch (result.scheme()) {
            case BASELINE -> "";
            case Schemes.DEFAULT -> " (the paper's)";
            default -> " (planner's pick)";
          };
      lines.add(
          List.of(
              result.label() + role,
              "#".repeat((int) Math.ceil(BAR_WIDTH * mean(result) / slowest)),
              String.format(Locale.ROOT, "%5.1f ms", mean(result)),
              baseline == null || result.equals(baseline)
                  ? ""
                  : String.format(Locale.ROOT, "%.1fx as fast", mean(baseline) / mean(result))));
    }
    return lines;
  }

  private static double mean(Result result) {
    return Objects.requireNonNull(result.meanMs());
  }
}
