package dev.outpace.cli.bench;

import dev.outpace.cli.common.Console;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.report.ChartChoice;
import dev.outpace.lab.report.Export;
import dev.outpace.lab.report.Report;
import dev.outpace.lab.report.ResultTable;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Rebuild an experiment's summary and report, and export its charts and table.")
public final class ReportCommand implements Callable<Integer> {
  private static final Pattern LENGTH = Pattern.compile("(\\d*\\.?\\d+) ?(mm|cm|in|pt)");
  private static final double POINTS_PER_MM = 72 / 25.4;

  @Parameters(paramLabel = "DIR", description = "A folder that bench, simulate or demo wrote.")
  Path folder = Path.of("");

  @Option(
      names = "--export",
      split = ",",
      paramLabel = "FORMAT",
      description =
          "Save every chart in DIR/charts as pdf, svg, tex (pgfplots, with DIR/table.tex) or csv.")
  List<String> export = new ArrayList<>();

  @Option(names = "--svg", description = "The same as --export svg.")
  boolean svg;

  @Option(
      names = "--width",
      paramLabel = "LENGTH",
      description = "Of an exported chart, in mm, cm, in or pt (default: 84mm, a column).")
  String width = "84mm";

  @Option(
      names = "--font",
      paramLabel = "FILE",
      description = "A TrueType font for pdf and svg (default: Liberation Sans).")
  @Nullable Path font;

  @Option(
      names = "--point",
      paramLabel = "N",
      description = "Export only the charts of this point of the sweep.")
  @Nullable Integer point;

  @Option(
      names = "--request",
      split = ",",
      paramLabel = "N",
      description = "Export only the timelines of these requests, under each scheme.")
  List<Long> requests = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of --request (default: the first).")
  @Nullable String seed;

  /** Scripts for earlier releases may still name one. */
  @Option(names = "--browser", hidden = true)
  @Nullable Path browser;

  @Option(names = "--json", description = "Print summary.json in place of the table.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Export files = new Export(formats(), points(width), font);
    ResultFolder results = new ResultFolder(folder);
    Summary summary = Report.build(results);
    List<Path> saved = List.of();
    if (!files.formats().isEmpty()) {
      ChartChoice choice = new ChartChoice(point, requests, requests.isEmpty() ? null : seed);
      saved =
          files.run(results, summary, choice.from(summary, results.readRows()), Console::notice);
    }
    show(summary, results, json);
    saved.stream()
        .collect(Collectors.groupingBy(Path::getParent, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (place, own) ->
                Console.notice(
                    "Saved " + (own.size() == 1 ? own.get(0) : own.size() + " files in " + place)));
    return 0;
  }

  private Set<Export.Format> formats() {
    Set<Export.Format> formats = EnumSet.noneOf(Export.Format.class);
    for (String name : export) {
      formats.add(
          Stream.of(Export.Format.values())
              .filter(format -> format.name().equalsIgnoreCase(name.strip()))
              .findAny()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "'"
                              + name
                              + "' is no format of --export; choose from pdf, svg, tex and csv.")));
    }
    if (svg) {
      formats.add(Export.Format.SVG);
    }
    if (formats.isEmpty() && (point != null || !requests.isEmpty())) {
      throw new BadInputException(
          "--point and --request choose what is exported; add --export pdf.");
    }
    return formats;
  }

  private static double points(String length) {
    Matcher match = LENGTH.matcher(length.strip());
    if (match.matches()) {
      double mm =
          Double.parseDouble(match.group(1))
              * switch (match.group(2)) {
                case "cm" -> 10;
                case "in" -> 25.4;
                case "pt" -> 1 / POINTS_PER_MM;
                default -> 1;
              };
      if (mm >= 60 && mm <= 500) {
        return mm * POINTS_PER_MM;
      }
    }
    throw new BadInputException(
        "'" + length + "' is not a width from 60mm to 500mm; write --width 84mm or 7in.");
  }

  static void show(Summary summary, ResultFolder folder, boolean json) {
    if (json) {
      Console.json(summary);
    } else {
      Console.table(ResultTable.of(summary));
      Console.result("");
      Console.result(ResultTable.conditions(summary));
      Console.result(ResultTable.verdict(summary));
      Console.result("Report: " + folder.report());
    }
    summary.warnings().forEach(sentence -> Console.notice("Warning: " + sentence));
  }
}
