package dev.outpace.lab.figures;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.LatencySummary;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.Candidate;
import dev.outpace.coding.plan.DesignText;
import dev.outpace.coding.plan.Shortlist;
import dev.outpace.coding.plan.Study;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.deploy.Installation;
import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.FontFiles;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Style;
import dev.outpace.lab.chart.SvgChart;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.run.Observer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Regenerates the paper's figures from their experiment files: a table and a chart for each. It
 * keeps no record of each request, and so can afford many more of them than a folder of results.
 */
public record PaperFigures(Path folder, long seed, int draws) {
  private enum Figure {
    SIZE("paper-size.yaml", "latency-vs-k"),
    STRAGGLING("paper-straggling.yaml", "latency-vs-beta");

    final String experiment;
    final String stem;

    Figure(String experiment, String stem) {
      this.experiment = experiment;
      this.stem = stem;
    }
  }

  /** One place on the horizontal axis of one panel. */
  private record Point(Trial trial, DecodeSite site) {
    Setting setting() {
      return trial.setting().withDecodeAt(site);
    }

    int rows() {
      return trial.setting().rows();
    }

    long betaMillis() {
      return Durations.parse(trial.setting().delays().spec().replaceFirst("^exp:", "")).toMillis();
    }
  }

  /** The curves at one point, in the order of its schemes. */
  private record Outcome(Point point, LatencySummary bound, List<Study.Finding> findings) {
    List<String> schemes() {
      return List.copyOf(point.trial().designs().keySet());
    }

    Study.Finding of(String scheme) {
      return findings.get(schemes().indexOf(scheme));
    }

    /** A mean latency over ψ, as the figures show it. */
    double normalized(LatencySummary latency) {
      return latency.mean() / point.setting().localMillis();
    }
  }

  /** Where the paper's vertical axes end. */
  private static final double HIGHEST = 2.5;

  /** In points: two panels across a page. */
  private static final double WIDTH = 510;

  /** Simulates every point, and returns the files written. */
  public List<Path> write(boolean overwrite, Observer observer) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Figure figure : Figure.values()) {
      files.addAll(List.of(file(figure, "csv"), file(figure, "svg")));
    }
    prepare(files, overwrite);
    for (Figure figure : Figure.values()) {
      List<Point> points = points(figure, observer);
      observer.begin("Simulating " + figure.experiment, points.size());
      List<Outcome> line = new ArrayList<>();
      for (Point point : points) {
        line.add(simulate(point));
        observer.reached(line.size());
      }
      ResultFolder.replace(file(figure, "csv"), table(line));
      ResultFolder.replace(file(figure, "svg"), chart(figure, line));
    }
    observer.end();
    return files;
  }

  private Path file(Figure figure, String extension) {
    return folder.resolve(figure.stem + "." + extension);
  }

  /** The points with decoding at the user, then those with decoding at the edge. */
  private static List<Point> points(Figure figure, Observer observer) throws IOException {
    List<Trial> trials =
        new Trials(ReadOptions.AUTO, ReadOptions.AUTO, observer::notice)
            .of(ExperimentFile.read(Installation.examples().resolve(figure.experiment)));
    return Stream.of(DecodeSite.USER, DecodeSite.EDGE)
        .flatMap(site -> trials.stream().map(trial -> new Point(trial, site)))
        .toList();
  }

  /** Finds what would stop the writing before the minute of simulation, not after it. */
  private void prepare(List<Path> files, boolean overwrite) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is a file; give --out a folder.");
    }
    for (Path file : files) {
      if (!overwrite && Files.exists(file)) {
        throw new BadInputException(file + " exists; give another --out, or add --overwrite.");
      }
    }
    if (!Files.isWritable(Files.createDirectories(folder))) {
      throw new BadInputException(folder + " cannot be written to; give another --out.");
    }
  }

  private Outcome simulate(Point point) {
    Shortlist shortlist = new Shortlist(point.setting(), CostBasis.paper());
    List<Candidate> designs =
        point.trial().designs().values().stream().map(shortlist::best).toList();
    Study study = new Study(point.setting(), CostBasis.paper(), designs, seed, draws);
    return new Outcome(point, study.bound(), study.findings());
  }

  /** Every cell is a number or a word of our own, without commas or quotes. */
  private String table(List<Outcome> outcomes) {
    List<String> columns =
        outcomes.get(0).schemes().stream().map(name -> name.replace('-', '_')).toList();
    List<String> heading = new ArrayList<>(List.of("decode_at", "k", "beta_ms", "bound"));
    heading.addAll(columns);
    columns.forEach(column -> heading.add(column + "_design"));
    heading.addAll(List.of("local_ms", "draws", "seed"));
    StringBuilder table = new StringBuilder(String.join(",", heading)).append('\n');
    for (Outcome outcome : outcomes) {
      Point point = outcome.point();
      List<String> cells = new ArrayList<>();
      cells.addAll(List.of(name(point.site()), "" + point.rows(), "" + point.betaMillis()));
      cells.add(cell(outcome.normalized(outcome.bound())));
      outcome
          .findings()
          .forEach(each -> cells.add(cell(outcome.normalized(each.estimate().total()))));
      outcome.findings().forEach(each -> cells.add(DesignText.summary(each.candidate())));
      cells.addAll(List.of(cell(point.setting().localMillis()), "" + draws, "" + seed));
      table.append(String.join(",", cells)).append('\n');
    }
    return table.toString();
  }

  private static String cell(double value) {
    return String.format(Locale.ROOT, "%.4f", value);
  }

  private static String name(DecodeSite site) {
    return site.name().toLowerCase(Locale.ROOT);
  }

  private static String chart(Figure figure, List<Outcome> outcomes) throws IOException {
    boolean size = figure == Figure.SIZE;
    ToDoubleFunction<Outcome> place =
        each -> size ? each.point().rows() : each.point().betaMillis();
    List<Chart.Panel> panels = new ArrayList<>();
    for (DecodeSite site : List.of(DecodeSite.USER, DecodeSite.EDGE)) {
      List<Outcome> line = outcomes.stream().filter(each -> each.point().site() == site).toList();
      List<Series> curves = new ArrayList<>();
      for (String scheme : outcomes.get(0).schemes()) {
        curves.add(
            curve(
                scheme,
                Style.ofCurve(curves.size()),
                line,
                place,
                each -> each.normalized(each.of(scheme).estimate().total())));
      }
      curves.add(
          curve(
              "lower bound", Style.REFERENCE, line, place, each -> each.normalized(each.bound())));
      curves.add(
          curve("a user alone", new Style("#888888", Style.SOLID, null), line, place, each -> 1));
      panels.add(new Chart.Panel("Decoding at the " + name(site), curves));
    }
    Axis x =
        Axis.through(
            size ? "Rows and columns of W, k = r" : "Mean straggling time β (ms)",
            "",
            outcomes.stream().mapToDouble(place));
    Axis y = Axis.between("Mean latency / local latency ψ", "", 0, HIGHEST);
    Chart chart = new Chart("", y.label() + " against " + x.label(), "", x, y, panels);
    return new SvgChart(new FontFiles(null)).write(chart, WIDTH);
  }

  private static Series curve(
      String name,
      Style style,
      List<Outcome> line,
      ToDoubleFunction<Outcome> x,
      ToDoubleFunction<Outcome> y) {
    return new Series(
        name,
        "model",
        Series.Form.CURVE,
        style,
        line.stream()
            .map(each -> Series.Point.at(x.applyAsDouble(each), y.applyAsDouble(each)))
            .toList());
  }
}
