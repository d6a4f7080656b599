package dev.outpace.lab.results;

import static dev.outpace.lab.results.Samples.FAST;
import static dev.outpace.lab.results.Samples.SLOW;
import static dev.outpace.lab.results.Samples.answered;
import static dev.outpace.lab.results.Samples.kill;
import static dev.outpace.lab.results.Samples.unanswered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummaryTest {
  private static Summary summary(List<Row> rows, RunRecord.Fault... faults) {
    return Summary.of(Samples.run("test", Samples.point(1, "none", faults)), rows);
  }

  private static List<Row> ramp(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> answered(1, FAST, n, 0, n)).toList();
  }

  @Test
  void wasteIncludesWhatTheNodesComputedAndNeverSent() {
    RunRecord.Point plain = Samples.point(1, "none");
    Row row = answered(1, FAST, 1, 0, 10);
    List<RunRecord.Computed> computed =
        List.of(new RunRecord.Computed(List.of(FAST), 4 * row.work().usedProducts()));
    RunRecord.Point counted =
        new RunRecord.Point(
            1,
            plain.seed(),
            plain.settings(),
            10,
            false,
            10,
            true,
            true,
            37,
            plain.kernels(),
            plain.designs(),
            plain.warmUp(),
            List.of(),
            computed,
            plain.models());

    Summary summary = Summary.of(Samples.run("test", counted), List.of(row));

    assertThat(summary.results().get(0).wasted()).isEqualTo(0.75);
  }

  @Test
  void statisticsMatchThoseWorkedOutByHand() {
    Summary summary =
        summary(
            List.of(
                answered(1, FAST, 1, 0, 10),
                answered(1, FAST, 2, 10, 12),
                answered(1, FAST, 3, 22, 14),
                answered(1, SLOW, 1, 100, 15),
                answered(1, SLOW, 2, 200, 17)));
    Result fast = summary.results().get(0);

    assertThat(fast.meanMs()).isEqualTo(12);
    assertThat(fast.ci95Ms()).isCloseTo(4.303 * 2 / Math.sqrt(3), within(1e-3));
    assertThat(fast.ratioToModel()).isEqualTo(1.2);
    assertThat(fast.ratioToBound()).isEqualTo(1.5);
    assertThat(fast.wasted()).isCloseTo(0.2, within(1e-9));
    assertThat(fast.phases().otherMs()).isEqualTo(3.25);
    assertThat(fast.phases().linkMs()).isEqualTo(0.5);
    assertThat(fast.queueMs()).isEqualTo(1.5);
    assertThat(fast.decoding()).containsExactly("interpolation");
    assertThat(fast.vectorsPerSecond()).isCloseTo(30 / 0.036, within(1e-6));
    assertThat(summary.results().get(1).behindBest()).isEqualTo(new Result.Gap("bd-ir", 5, 0.0));
  }

  @Test
  void aPercentileNeedsEnoughSamples() {
    assertThat(summary(ramp(5)).results().get(0).p50Ms()).isNull();
    assertThat(summary(ramp(6)).results().get(0).p50Ms()).isEqualTo(3);
    assertThat(summary(ramp(299)).results().get(0).p99Ms()).isNull();
    assertThat(summary(ramp(300)).results().get(0).p99Ms()).isEqualTo(297);
  }

  @Test
  void failuresAreCountedAndKeptOutOfLatencies() {
    Summary summary =
        summary(
            List.of(
                answered(1, FAST, 1, 0, 10),
                unanswered(Status.TIMEOUT, 10, 5000, "Too late."),
                unanswered(Status.FAILED, 20, 1, "No nodes."),
                unanswered(Status.WRONG, 30, 9, "Row 1 differs.")));

    assertThat(summary.totals()).isEqualTo(new Summary.Totals(4, 1, 1, 1, 1, 0, 0, 0, 2, 0));
    assertThat(summary.results().get(0).meanMs()).isEqualTo(10);
    assertThat(summary.results().get(0).availability()).isEqualTo(0.25);
    assertThat(summary.sound()).isFalse();
    assertThat(summary.warnings()).anyMatch(text -> text.endsWith("Too late."));
  }

  @Test
  void recoveryEndsWithTheFirstAnswerAfterTheLastFailure() {
    List<Row> rows =
        List.of(
            answered(1, FAST, 1, 101, 10),
            answered(1, FAST, 2, 120, 10),
            unanswered(Status.FAILED, 210, 1, ""),
            answered(1, FAST, 3, 220, 10),
            unanswered(Status.FAILED, 240, 1, ""),
            answered(1, FAST, 4, 260, 10),
            unanswered(Status.FAILED, 310, 1, ""));

    assertThat(summary(rows, kill(100), kill(200), kill(300)).results().get(0).recoveries())
        .containsExactly(
            new Result.Recovery(100, "kill", "edge-1", 0, 30.0),
            new Result.Recovery(200, "kill", "edge-1", 2, 70.0),
            new Result.Recovery(300, "kill", "edge-1", 1, null));
  }

  @Test
  void aTimeoutBelongsToTheFaultUnderWhichItStalled() {
    List<Row> rows =
        List.of(unanswered(Status.TIMEOUT, 200, 5000, ""), answered(1, FAST, 1, 3100, 10));

    assertThat(summary(rows, kill(100), kill(3000)).results().get(0).recoveries())
        .extracting(Result.Recovery::failures)
        .containsExactly(1L, 0L);
  }

  @Test
  void warnsOnlyWhenTheFiguresDeserveIt() {
    assertThat(warningsAt(10.5)).isEmpty();
    assertThat(warningsAt(14)).singleElement().asString().contains("4.0 ms", "--time-scale 8.");
    assertThat(warningsAt(30)).singleElement().asString().contains("--time-scale 20.");
    assertThat(warningsAt(41))
        .singleElement()
        .asString()
        .contains("outpace simulate")
        .doesNotContain("--time-scale");
    assertThat(warningsAt(7)).singleElement().asString().contains("faster than their lower bound");
  }

  @Test
  void namesANodeThatCannotKeepItsPace() {
    Row row = answered(1, "1", FAST, 1, 0, 10, 3);

    assertThat(summary(List.of(row)).warnings())
        .singleElement()
        .asString()
        .startsWith("edge-2 fell behind");
  }

  /** Ten requests under each of three seeds, all of one wall clock within a seed. */
  private static Summary threeSeeds(double... wallMs) {
    List<Row> rows = new ArrayList<>();
    for (int seed = 1; seed <= 3; seed++) {
      for (int request = 1; request <= 10; request++) {
        rows.add(answered(1, "" + seed, FAST, request, 100.0 * request, wallMs[seed - 1], 0));
      }
    }
    return Summary.of(
        Samples.run(
            "test",
            Samples.underLoad(1, "1", 10),
            Samples.underLoad(1, "2", 10),
            Samples.underLoad(1, "3", 10)),
        rows);
  }

  @Test
  void seedsArePooledAndGiveTheIntervals() {
    Result result = threeSeeds(10, 12, 14).results().get(0);

    assertThat(result.requests()).isEqualTo(30);
    assertThat(result.meanMs()).isEqualTo(12);
    assertThat(result.ci95Over()).isEqualTo("seeds");
    assertThat(result.ci95Ms()).isCloseTo(4.303 * 2 / Math.sqrt(3), within(1e-3));
    assertThat(result.ci95().ratioToBound()).isCloseTo(4.303 * 0.25 / Math.sqrt(3), within(1e-3));
    assertThat(result.seeds())
        .extracting(seed -> seed.figures().meanMs())
        .containsExactly(10.0, 12.0, 14.0);
  }

  @Test
  void goodSeedsDoNotHideTheWarningOfABadOne() {
    assertThat(threeSeeds(10, 10, 14).warnings()).singleElement().asString().startsWith("Seed 3: ");
  }

  /** 100 requests at 10 ms and then 100 at 30 ms, as when a queue builds up. */
  private static Summary twoSpells(int rate) {
    return Summary.of(
        Samples.run("test", Samples.underLoad(1, "1", rate)),
        IntStream.range(0, 200).mapToObj(n -> answered(1, FAST, n, n, n < 100 ? 10 : 30)).toList());
  }

  @Test
  void requestsThatQueueAreNotTakenAsIndependent() {
    Result result = twoSpells(25).results().get(0);

    // Ten stretches, each 10 ms from the mean. Single requests would give 1.4 ms.
    assertThat(result.ci95Ms()).isCloseTo(2.262 * Math.sqrt(1000.0 / 9 / 10), within(1e-2));
    assertThat(twoSpells(25).warnings()).noneMatch(text -> text.contains("capacity"));
  }

  @Test
  void anOverloadedRunGetsAWarningAndNoInterval() {
    Summary summary = twoSpells(120);

    assertThat(summary.warnings()).anyMatch(text -> text.contains("capacity: bd-ir at 240%"));
    assertThat(summary.results().get(0).ci95Ms()).isNull();
    assertThat(summary.results().get(0).capacityVectorsPerSecond()).isEqualTo(500);
  }

  @Test
  void throughputCountsFromTheFirstSendEvenIfThatRequestEndsLast() {
    List<Row> rows = List.of(answered(1, FAST, 1, 0, 1000), answered(1, FAST, 2, 900, 10));

    assertThat(summary(rows).results().get(0).vectorsPerSecond()).isEqualTo(20);
  }

  private static List<String> warningsAt(double wallMs) {
    return summary(IntStream.range(0, 9).mapToObj(n -> answered(1, FAST, n, n, wallMs)).toList())
        .warnings();
  }
}
