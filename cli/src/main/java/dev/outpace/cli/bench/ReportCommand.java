package dev.outpace.cli.bench;

import dev.outpace.cli.common.Console;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.report.Browser;
import dev.outpace.lab.report.Report;
import dev.outpace.lab.report.ResultTable;
import dev.outpace.lab.report.SvgExport;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Rebuild summary.json and report.html from an experiment's raw results.")
public final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "A folder that bench or demo wrote.")
  Path folder = Path.of("");

  @Option(names = "--svg", description = "Also save every chart in DIR/charts, using Chromium.")
  boolean svg;

  @Option(
      names = "--browser",
      paramLabel = "PROGRAM",
      description = "The Chromium or Chrome for --svg (default: the first on the PATH).")
  @Nullable Path browser;

  @Option(names = "--json", description = "Print summary.json in place of the table.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Optional<Browser> painter = svg ? Optional.of(browser()) : Optional.empty();
    ResultFolder results = new ResultFolder(folder);
    show(Report.build(results), results, json);
    if (painter.isPresent()) {
      List<Path> charts = SvgExport.run(results, painter.get());
      Console.notice("Saved %d charts in %s".formatted(charts.size(), charts.get(0).getParent()));
    }
    return 0;
  }

  private Browser browser() {
    return Optional.ofNullable(browser)
        .map(Browser::new)
        .or(Browser::onPath)
        .orElseThrow(
            () ->
                new BadInputException(
                    "--svg needs Chromium or Chrome; install one, name it with --browser, or use the buttons in report.html."));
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
