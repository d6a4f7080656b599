package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.PolicyOption;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.plan.Study.Finding;
import dev.outpace.coding.policy.Policy;
import dev.outpace.lab.figures.PaperFigures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The paper's latency model, at one point or along the paper's figures. */
@Command(
    name = "simulate",
    description = "Compute the latency of schemes in the paper's model. Needs no cluster.",
    abbreviateSynopsis = true,
    sortOptions = false)
public final class SimulateCommand implements Callable<Integer> {
  private static final Set<String> WITH_PAPER =
      Set.of(
          "--paper", "--out", "--overwrite", "--draws", "--seed", "--json", "--dir", "--verbose");

  @Option(
      names = "--scheme",
      paramLabel = "NAMES",
      completionCandidates = SchemeNames.class,
      description = SchemeChoice.HELP + " (default: rateless-ir).")
  String schemes = Schemes.DEFAULT;

  @Option(
      names = "--policy",
      paramLabel = "LIST",
      split = ",",
      converter = PolicyOption.class,
      description = PolicyOption.HELP + "; a list compares them.")
  @Nullable List<Policy> policies;

  @Mixin StudyOptions options = new StudyOptions();

  @Option(names = "--paper", description = "Regenerate the paper's two figures, as CSV and SVG.")
  boolean paper;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where --paper writes (default: paper-figures).")
  Path out = Path.of("paper-figures");

  @Option(
      names = "--overwrite",
      description = "Let --paper replace figures that are in its folder.")
  boolean overwrite;

  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    checkFlags();
    if (paper) {
      drawFigures();
    } else {
      simulatePoint();
    }
    return 0;
  }

  private void checkFlags() {
    for (OptionSpec option :
        Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
      String flag = option.longestName();
      if (paper && !WITH_PAPER.contains(flag)) {
        throw new BadInputException(
            "--paper uses the paper's own setting, so "
                + flag
                + " has no place; leave out one of the two.");
      }
      if (!paper && flag.equals("--out")) {
        throw new BadInputException(
            "--out is the folder for --paper; add --paper, or redirect the output of --json.");
      }
    }
  }

  private void drawFigures() throws IOException {
    List<String> files;
    try (ProgressMeter progress = new ProgressMeter("Simulating", PaperFigures.points().size())) {
      files =
          new PaperFigures(out, options.seed, options.draws())
              .write(overwrite, progress::stepTo).stream().map(Path::toString).toList();
    }
    if (options.json) {
      Console.json(Map.of("files", files, "draws", options.draws(), "seed", options.seed));
    } else {
      Console.notice(
          "From " + options.draws() + " draws a point with --seed " + options.seed + ":");
      files.forEach(Console::result);
    }
  }

  private void simulatePoint() throws IOException {
    StudyReport report =
        options.study(
            new SchemeChoice(schemes, options),
            policies != null ? policies : List.of(options.usualPolicy()),
            StudyOptions.Pricing.PAPER,
            (shortlist, request) -> List.of(shortlist.best(request)));
    List<Finding> findings = report.study().findings();
    List<String> notices = report.announce(findings);
    List<StudyReport.Result> results =
        findings.stream().map(each -> report.result(each, null)).toList();
    if (options.json) {
      Console.json(report.document(results, notices));
    } else {
      report.print(results);
    }
  }
}
