package dev.outpace.lab.figures;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.Series;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Samples;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.results.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepChartsTest {
  /** The chart of the means of points such as {@code "rows=1 cols=2"}. */
  private static Chart means(List<Variant> variants, String... settings) {
    List<RunRecord.Point> points = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    for (String text : settings) {
      Map<String, String> values = new LinkedHashMap<>();
      for (String pair : text.split(" ", -1)) {
        values.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
      }
      points.add(Samples.point(points.size() + 1, values));
      variants.forEach(variant -> rows.add(Samples.answered(points.size(), variant, 1, 0, 20)));
    }
    RunRecord run = Samples.run("", points.toArray(RunRecord.Point[]::new));
    return SweepCharts.of(Summary.of(run, rows)).get(0);
  }

  private static Chart means(String... settings) {
    return means(List.of(Samples.FAST), settings);
  }

  @ParameterizedTest
  @CsvSource({
    "delay, exp:10ms, exp:1s, Mean straggling delay (ms), 10, 1000",
    "delay, none, exp:500us, Mean straggling delay (ms), 0, 0.5",
    "delay, pareto:10ms:1.5, pareto:10ms:3, Shape of the Pareto delay, 1.5, 3",
    "delay, trace:a.csv:1, trace:a.csv:2, Scale of the recorded delays, 1, 2",
    "link, 500kbit:5ms, 1gbit:5ms, Bandwidth of a link (Mbit/s), 0.5, 1000",
    "link, 1mbit:5ms, 1mbit:9ms, One-way delay of a link (ms), 5, 9",
    "storage, 1/4, 0.5, Share of W that a node stores, 0.25, 0.5",
    "private, 0, 2, Colluding nodes Z, 0, 2",
    "failure-target, 1e-5, 0.01, Failure target, 0.00001, 0.01"
  })
  void anAxisHasWordsAndOneUnit(
      String key, String first, String second, String label, double low, double high) {
    Chart chart = means(key + "=" + first, key + "=" + second);

    assertThat(chart.x().label()).isEqualTo(label);
    assertThat(chart.panels().get(0).series().get(0).points())
        .extracting(Series.Point::x)
        .containsExactly(low, high);
  }

  @Test
  void valuesThatAreNoNumbersAreNamedWithoutTheirFolders() {
    assertThat(means("delay=exp:10ms", "delay=trace:/data/wifi.csv").x().categories())
        .containsExactly("exp:10ms", "trace:wifi.csv");
    assertThat(means("matrix=a/w.npy", "matrix=b/w.npy").x().categories())
        .containsExactly("a/w.npy", "b/w.npy");
  }

  @Test
  void aGridHasAPanelForEachValueOfItsShorterSide() {
    Chart chart =
        means(
            "delay=exp:1ms edges=3",
            "delay=exp:1ms edges=4",
            "delay=exp:1ms edges=5",
            "delay=exp:1s edges=3",
            "delay=exp:1s edges=4",
            "delay=exp:1s edges=5");

    assertThat(chart.x().label()).isEqualTo("Edge nodes");
    assertThat(chart.panels())
        .extracting(Chart.Panel::title)
        .containsExactly("Mean straggling delay: 1 ms", "Mean straggling delay: 1000 ms");
  }

  @Test
  void parametersThatMoveTogetherMakeOneCurveAndScatteredPointsKeepTheirNames() {
    assertThat(means("rows=5 cols=5", "rows=9 cols=9").x().ticks()).containsExactly(5.0, 9.0);
    assertThat(means("rows=5 cols=5", "rows=9 cols=5", "rows=5 cols=9").x().categories())
        .containsExactly("5; 5", "9; 5", "5; 9");
  }

  @Test
  void eachDecodingSiteHasAPanelWithTheModelTheMeasurementAndTheBound() {
    Variant atUser = new Variant("bd-ir", "user", "paper", "all");

    Chart chart = means(List.of(Samples.FAST, atUser), "edges=3", "edges=4");

    assertThat(chart.panels())
        .allSatisfy(
            panel ->
                assertThat(panel.series())
                    .filteredOn(series -> !series.points().isEmpty())
                    .extracting(series -> series.source() + " " + series.points().get(0).y())
                    .containsExactly("model 10.0", "measured 20.0", "bound 8.0"))
        .extracting(Chart.Panel::title)
        .containsExactly("Decoding at the edge", "Decoding at the user");
    assertThat(chart.legend())
        .extracting(Chart.Key::name)
        .containsExactly("bd-ir", "lower bound", "markers: measured", "lines: model");
  }
}
