package dev.outpace.lab.figures;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.plan.DesignText;
import dev.outpace.coding.plan.PaperSweep;
import dev.outpace.coding.plan.PaperSweep.Outcome;
import dev.outpace.coding.plan.PaperSweep.Point;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.lab.chart.Axis;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.FontFiles;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Style;
import dev.outpace.lab.chart.SvgChart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;

/** Regenerates the paper's figures into a folder: a table and a chart for each sweep. */
public record PaperFigures(Path folder, long seed, int draws) {
  /** Where the paper's vertical axes end. */
  private static final double HIGHEST = 2.5;

  /** In points: two panels across a page. */
  private static final double WIDTH = 510;

  /** The settings to simulate, each once although the two figures share some. */
  public static List<Point> points() {
    return Arrays.stream(PaperSweep.values())
        .flatMap(sweep -> sweep.points().stream())
        .distinct()
        .toList();
  }

  /**
   * Simulates every point, telling {@code done} how many have ended, and returns the files written.
   */
  public List<Path> write(boolean overwrite, LongConsumer done) throws IOException {
    List<Path> files = new ArrayList<>();
    for (PaperSweep sweep : PaperSweep.values()) {
      files.addAll(List.of(file(sweep, "csv"), file(sweep, "svg")));
    }
    prepare(files, overwrite);
    Map<Point, Outcome> outcomes = simulate(done);
    for (PaperSweep sweep : PaperSweep.values()) {
      List<Outcome> line = sweep.points().stream().map(outcomes::get).toList();
      replace(file(sweep, "csv"), table(line));
      replace(file(sweep, "svg"), chart(sweep, line));
    }
    return files;
  }

  private Path file(PaperSweep sweep, String extension) {
    return folder.resolve(
        (sweep == PaperSweep.SIZE ? "latency-vs-k." : "latency-vs-beta.") + extension);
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

  private Map<Point, Outcome> simulate(LongConsumer done) {
    List<Point> points = points();
    CostBasis basis = CostBasis.paper();
    Map<Point, Outcome> outcomes = new ConcurrentHashMap<>();
    // The first point runs alone, so that a bad number of draws is reported by this thread.

    outcomes.put(points.get(0), points.get(0).simulate(basis, seed, draws));
    points.subList(1, points.size()).parallelStream()
        .forEach(
            point -> {
              outcomes.put(point, point.simulate(basis, seed, draws));
              done.accept(outcomes.size());
            });
    return outcomes;
  }

  private static void replace(Path file, String text) throws IOException {
    Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
    try {
      Files.writeString(partial, text);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Every cell is a number or a word of our own, without commas or quotes. */
  private String table(List<Outcome> outcomes) {
    List<String> columns = PaperSweep.SCHEMES.stream().map(name -> name.replace('-', '_')).toList();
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

  private static String chart(PaperSweep sweep, List<Outcome> outcomes) throws IOException {
    boolean size = sweep == PaperSweep.SIZE;
    ToDoubleFunction<Outcome> place =
        each -> size ? each.point().rows() : each.point().betaMillis();
    List<Chart.Panel> panels = new ArrayList<>();
    for (DecodeSite site : List.of(DecodeSite.USER, DecodeSite.EDGE)) {
      List<Outcome> line = outcomes.stream().filter(each -> each.point().site() == site).toList();
      List<Series> curves = new ArrayList<>();
      for (String scheme : PaperSweep.SCHEMES) {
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
