package dev.outpace.lab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Samples;
import dev.outpace.lab.results.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the report in a real Chromium that can resolve no host. */
class ReportTest {
  private static final String MARKUP = "</script><i id=x>A & B $1 /*{page}*/";

  @TempDir static Path path;
  private static ResultFolder folder;
  private static Browser browser;

  @BeforeAll
  static void build() throws Exception {
    assumeTrue(Browser.onPath().isPresent() || "true".equals(System.getenv("CI")), "no Chromium");
    browser = Browser.onPath().orElseThrow();
    List<Row> rows = new ArrayList<>();
    for (int request = 1; request <= 2000; request++) {
      for (int point = 1; point <= 2; point++) {
        rows.add(Samples.answered(point, Samples.FAST, request, 50.0 * request, 10 + request % 7));
        rows.add(Samples.answered(point, Samples.SLOW, request, 50.0 * request, 20 + request % 90));
      }
    }
    rows.add(Samples.unanswered(Status.FAILED, 1001, 1, MARKUP));
    folder =
        Samples.write(
            path,
            Samples.run(
                MARKUP,
                Samples.point(1, "exp:10ms", Samples.kill(1000)),
                Samples.point(2, "a<b&c")),
            rows);
    Report.build(folder);
  }

  @Test
  void drawsEveryChartAndKeepsTextAsText() throws Exception {
    String html = browser.load(folder.report());
    String shown = html.substring(html.indexOf("<main>"), html.indexOf("</main>"));

    assertThat(shown)
        .contains("&lt;/script&gt;&lt;i id=x&gt;A &amp; B $1 /*{page}*/</h1>", "8000 answers")
        .contains("kill edge-1</text>", "lower bound</text>", "stop</text>", "1 failed</td>")
        .contains(
            "ms, the fastest</option>",
            "ms, the median</option>",
            ": 16.0 ms, the slowest</option>")
        .contains("no decoder used.</li>", "<b>recovery ms</b>")
        .doesNotContain("<i ", "NaN", "undefined", "<b>load</b>");
    assertThat(shown.split("<figure ", -1))
        .hasSize(1 + 8)
        .filteredOn(part -> part.startsWith("id="))
        .allSatisfy(figure -> assertThat(figure).contains("<svg", "<path", "Save SVG"));
  }

  @Test
  void aSweepOfTheRateUnderSeveralSeedsDrawsLatencyAgainstLoad(@TempDir Path other)
      throws Exception {
    List<RunRecord.Point> points = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    for (int seed = 1; seed <= 3; seed++) {
      for (int point = 1; point <= 2; point++) {
        points.add(Samples.underLoad(point, "" + seed, 30 * point));
        rows.add(Samples.answered(point, "" + seed, Samples.FAST, 1, 0, 10 * point + seed, 0));
      }
    }
    ResultFolder load =
        Samples.write(other, Samples.run("Load", points.toArray(RunRecord.Point[]::new)), rows);
    Report.build(load);

    String html = browser.load(load.report());
    assertThat(html.substring(html.indexOf("<main>"), html.indexOf("</main>")))
        .contains(
            "Latency against load",
            "lines: model</text>",
            "lines: capacity</text>",
            "<b>load</b>",
            "seed 1, 2, 3",
            "over 3 seeds")
        .contains("<option>rate 30</option><option>rate 60</option></select>", "Hidden time")
        .doesNotContain("NaN", "undefined", "<b>recovery ms</b>");
  }
}
