package dev.outpace.lab.report;

import dev.outpace.lab.chart.TexText;
import dev.outpace.lab.figures.Curves;
import dev.outpace.lab.figures.SweepLayout;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The results as a table of booktabs, narrow enough for a paper. A sweep has a row for each point
 * and the mean of each scheme in a column. One point has the main columns of {@link ResultTable}.
 */
final class TexTable {
  private static final Set<String> PRINTED =
      Set.of("scheme", "mean ms", "95% CI", "p50", "p99", "/model", "/bound", "wasted", "failures");

  private final TexText text;
  private final int decimals;
  private final List<String> lines = new ArrayList<>();

  private TexTable(Summary summary, TexText text) {
    this.text = text;
    double lowest = lowest(summary.results());
    this.decimals = lowest >= 5 ? 1 : lowest >= 0.5 ? 2 : 3;
  }

  static String write(Summary summary, TexText text) {
    TexTable table = new TexTable(summary, text);
    List<SweepLayout> sweeps = SweepLayout.all(summary);
    int columns = sweeps.isEmpty() ? table.results(summary) : table.sweeps(summary, sweeps);
    return """
        %% %s. %s
        %% Needs \\usepackage{booktabs}.
        %s\\begin{tabular}{@{}l%s@{}}
        \\toprule
        %s
        \\end{tabular}%%
        """
        .formatted(
            text.of(summary.run().title()),
            text.of(ResultTable.conditions(summary)),
            TexText.PRELUDE,
            "r".repeat(columns - 1),
            String.join("\n", table.lines));
  }

  private static double lowest(List<Result> results) {
    return results.stream()
        .map(Result::meanMs)
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder())
        .orElse(0.0);
  }

  private int results(Summary summary) {
    List<List<String>> table = ResultTable.of(summary, PRINTED);
    for (int i = 0; i < table.size(); i++) {
      List<String> cells = new ArrayList<>(table.get(i));
      for (int column = 1; column < cells.size(); column++) {
        cells.set(column, cells.get(column).replace("+-", "±").replaceFirst("^-$", "–"));
      }
      row(cells.stream().map(text::of).toList());
      if (i == 0) {
        lines.add("\\midrule");
      }
    }
    lines.add("\\bottomrule");
    return table.get(0).size();
  }

  private int sweeps(Summary summary, List<SweepLayout> sweeps) {
    List<String> names = List.copyOf(Curves.grouped(summary.results(), Curves::name).keySet());
    int columns = names.size() + 2;
    String unit = Curves.unit(summary.run().points());
    row(
        List.of(
            "",
            "\\multicolumn{%s}{c@{}}{Mean latency (%s) $\\pm$ 95\\%% interval}"
                .formatted(columns - 1, text.of(unit))));
    lines.add("\\cmidrule(l){2-%s}".formatted(columns));
    List<String> headings = new ArrayList<>(List.of(""));
    names.forEach(name -> headings.add(text.of(name)));
    headings.add("bound");
    row(headings);
    for (SweepLayout sweep : sweeps) {
      for (SweepLayout.Slice slice : sweep.slices()) {
        lines.add("\\midrule");
        String title = sweep.axis().label() + (slice.title().isEmpty() ? "" : ". " + slice.title());
        across(columns, "\\emph{" + text.of(title) + "}");
        Map<Double, List<Result>> places =
            new TreeMap<>(Curves.grouped(slice.results(), sweep::place));
        places.forEach((place, results) -> row(means(sweep.axis().text(place), names, results)));
      }
    }
    lines.add("\\bottomrule");
    if (summary.totals().ok() < summary.totals().requests()) {
      across(columns, "$^\\dagger$Some requests got no right answer, and are left out.");
    }
    return columns;
  }

  /** The lowest mean is bold. */
  private List<String> means(String place, List<String> names, List<Result> results) {
    String lowest = number(lowest(results));
    List<String> cells = new ArrayList<>(List.of(text.of(place)));
    Map<String, List<Result>> byName = Curves.grouped(results, Curves::name);
    for (String name : names) {
      cells.add(
          byName.getOrDefault(name, List.of()).stream()
              .map(result -> mean(result, lowest))
              .collect(Collectors.joining(", ")));
    }
    cells.add(number(Curves.bounding(results).boundMs()));
    return cells;
  }

  private String mean(Result result, String lowest) {
    String mean = number(result.meanMs());
    return (mean.equals(lowest) ? "\\textbf{" + mean + "}" : mean)
        + (result.ci95Ms() == null ? "" : "\\,$\\pm$\\," + number(result.ci95Ms()))
        + (result.ok() < result.requests() ? "$^\\dagger$" : "");
  }

  private String number(@Nullable Double value) {
    return value == null ? "--" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  private void across(int columns, String tex) {
    row(List.of("\\multicolumn{%s}{@{}l}{%s}".formatted(columns, tex)));
  }

  private void row(List<String> cells) {
    lines.add(String.join(" & ", cells) + " \\\\");
  }
}
