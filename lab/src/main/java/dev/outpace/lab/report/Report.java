package dev.outpace.lab.report;

import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.io.IOException;
import java.util.List;

/** Makes {@code summary.json} and {@code report.html} from the raw results of a folder. */
public final class Report {
  private Report() {}

  public static Summary build(ResultFolder folder) throws IOException {
    RunRecord run = folder.readRun();
    List<Row> rows = folder.readRows();
    Summary summary = Summary.of(run, rows);
    folder.write(summary);
    ResultFolder.replace(folder.report(), ReportPage.render(PageData.of(summary, rows)));
    return summary;
  }
}
