package dev.outpace.cli.plan;

import dev.outpace.cli.bench.ExperimentRunner;
import dev.outpace.cli.bench.ResultOptions;
import dev.outpace.cli.bench.TerminalObserver;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.PolicyOption;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.plan.Study.Finding;
import dev.outpace.coding.policy.Policy;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.figures.PaperFigures;
import dev.outpace.lab.run.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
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
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The paper's latency model: at one point, along an experiment's sweeps, or along the paper's. */
@Command(
    name = "simulate",
    description = "Compute the latency of schemes in the paper's model. Needs no cluster.",
    abbreviateSynopsis = true,
    sortOptions = false)
public final class SimulateCommand implements Callable<Integer> {

  private static final Set<String> WITH_PAPER =
      Set.of(
          "--paper", "--out", "--overwrite", "--draws", "--seed", "--json", "--dir", "--verbose");

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "An experiment in YAML, as for bench, whose results go to a folder. The flags of bench, such as --requests, win over its keys.")
  @Nullable Path file;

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
      description =
          "The folder for the results of FILE (default: a new one in outpace-results), or of --paper (default: paper-figures).")
  @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace what is already in --out.")
  boolean overwrite;

  @Option(
      names = "--resume",
      description = "Keep the points of FILE that --out has, and run the others.")
  boolean resume;

  private final Set<String> onlyWithAFile = new HashSet<>(Set.of("--out", "--resume"));
  private @Nullable CommandSpec spec;

  /** Any flag of bench may follow FILE. Picocli calls this once it has read the others. */
  @Spec
  void declareFlags(CommandSpec command) {
    spec = command;
    for (Parameter parameter : Parameter.all()) {
      String flag = "--" + parameter.key();
      if (command.findOption(flag) == null && onlyWithAFile.add(flag)) {
        Class<?> type = parameter.equals(Parameter.GATEWAY) ? boolean.class : String.class;
        command.addOption(OptionSpec.builder(flag).type(type).hidden(true).build());
      }
    }
  }

  @Override
  public Integer call() throws IOException {
    checkFlags();
    if (file != null) {
      return runExperiment(ExperimentFile.read(file));
    } else if (paper) {
      drawFigures();
    } else {
      simulatePoint();
    }
    return 0;
  }

  private void checkFlags() {
    if (paper && file != null) {
      throw new BadInputException(
          "--paper runs the paper's own experiments; leave out --paper or " + file + ".");
    }
    for (OptionSpec option :
        Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
      String flag = option.longestName();
      if (paper && !WITH_PAPER.contains(flag)) {
        throw new BadInputException(
            "--paper uses the paper's own setting, so "
                + flag
                + " has no place; leave out one of the two.");
      }
      if (!paper && file == null && onlyWithAFile.contains(flag)) {
        throw new BadInputException(
            flag
                + " is for an experiment file; give one, such as examples/paper-size.yaml, or redirect the output of --json.");
      }
    }
  }

  private int runExperiment(Experiment experiment) throws IOException {
    Map<Parameter, String> draws =
        options.draws == null ? Map.of() : Map.of(Parameter.REQUESTS, options.draws.toString());
    return new ExperimentRunner(new Simulation(), options.cluster.dir)
        .run(
            experiment.overriddenBy(draws),
            ResultOptions.of(out, overwrite, resume, options.json),
            Objects.requireNonNull(spec));
  }

  private void drawFigures() throws IOException {
    Path folder = Objects.requireNonNullElse(out, Path.of("paper-figures"));
    List<String> files =
        new PaperFigures(folder, options.seed, options.draws())
            .write(overwrite, new TerminalObserver()).stream().map(Path::toString).toList();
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
