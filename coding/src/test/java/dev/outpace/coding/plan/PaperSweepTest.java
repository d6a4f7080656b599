package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.LatencySummary;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds the simulator to an independent computation of the paper's figures. */
class PaperSweepTest {
  private static final List<String> COLUMNS = List.of("rateless-ir", "mds-ir", "mds-r", "uncoded");

  private static final List<String> SCHEMES =
      Stream.concat(COLUMNS.stream(), Stream.of("bd-ir")).toList();
  private final CostBasis basis = CostBasis.paper();

  private static List<String[]> reference() throws IOException {
    try (InputStream in = PaperSweepTest.class.getResourceAsStream("/paper-figures.csv")) {
      String table = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return table.lines().skip(1).map(line -> line.split(",", -1)).toList();
    }
  }

  private static Setting setting(String[] row) {
    return Setting.PAPER
        .withDecodeAt(DecodeSite.valueOf(row[0].toUpperCase(Locale.ROOT)))
        .withRows(Integer.parseInt(row[1]))
        .withCols(Integer.parseInt(row[1]))
        .withDelays(Delays.parse("exp:" + row[2] + "ms"));
  }

  private static Study.Finding of(Study study, String scheme) {
    return study.findings().get(SCHEMES.indexOf(scheme));
  }

  /** One point for each design that MDS-R takes at each site. */
  @Test
  void matchesWhereTheDesignsDiffer() throws IOException {
    List<String[]> rows = reference();
    Stream.of(0, 2, 18, 24).parallel().forEach(index -> assertMatches(rows.get(index)));
  }

  @Test
  @Tag("slow")
  void matchesEveryFigure() throws IOException {
    reference().parallelStream().forEach(this::assertMatches);
  }

  private void assertMatches(String[] row) {
    Setting point = setting(row);
    Shortlist shortlist = new Shortlist(point, basis);
    List<Candidate> designs =
        SCHEMES.stream().map(scheme -> shortlist.best(DesignRequest.of(scheme))).toList();
    Study study = new Study(point, basis, designs, 1, 20_000);
    assertThat(study.bound().mean() / point.localMillis())
        .as("the bound at %s", point)
        .isCloseTo(Double.parseDouble(row[3]), withinPercentage(2));
    for (int i = 0; i < COLUMNS.size(); i++) {
      LatencySummary latency = of(study, COLUMNS.get(i)).estimate().total();
      assertThat(latency.mean() / point.localMillis())
          .as("%s at %s", COLUMNS.get(i), point)
          .isCloseTo(Double.parseDouble(row[4 + i]), withinPercentage(2));
    }
    assertThat(study.findings())
        .allMatch(each -> each.estimate().total().mean() >= study.bound().mean());
    assertThat(of(study, "bd-ir").estimate().total().mean())
        .isLessThan(1.03 * study.bound().mean());

    Schedule mdsR = of(study, "mds-r").candidate().schedule();
    assertThat(mdsR.stop()).isEqualTo(new WholeNodesRule(Integer.parseInt(row[8])));
    assertThat(mdsR.outerRate()).isCloseTo(Double.parseDouble(row[9]), within(0.002));
    assertThat(1 / mdsR.innerRate()).isCloseTo(Double.parseDouble(row[10]), within(1e-9));
    assertTriplet(study, "rateless-ir", point.rows() * 6 / 5, 1 / 3.0, 1);
    assertTriplet(study, "mds-ir", point.rows(), 1, 1 / 3.0);
  }

  private static void assertTriplet(
      Study study, String scheme, int products, double outer, double inner) {
    Schedule schedule = of(study, scheme).candidate().schedule();
    assertThat(((CountsRule) schedule.stop()).total()).isEqualTo(products);
    assertThat(schedule.outerRate()).isCloseTo(outer, within(1e-9));
    assertThat(schedule.innerRate()).isCloseTo(inner, within(1e-9));
  }
}
