package dev.outpace.coding.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.reedsolomon.AssumedMdsSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LatencyModelTest {
  private static final Offset<Double> EXACT = within(1e-9);

  /** Two nodes, on which a product takes 0.1 ms and its transmission 0.01 ms. */
  private static final Setting SMALL =
      Setting.PAPER
          .withRows(20)
          .withCols(1)
          .withEdges(2)
          .withUsers(2)
          .withStorage(1)
          .withHardware(new Hardware(2e5, 2e4, 1, 1));

  private static Design copies(int queue, Hedge hedge) {
    return new Design(
        "test",
        20,
        2,
        new IdentitySpec(20),
        new CyclicLayout(queue),
        new CountsRule(20, 20, false),
        hedge);
  }

  private static Latency latency(
      Setting setting, Design design, CostBasis basis, long secondMicros) {
    return LatencyModel.of(setting, design, basis).latency(new long[] {0, 1000 * secondMicros});
  }

  private static CostBasis messagesCosting(double nanos) {
    Costs.Decoder free = new Costs.Decoder(0, 0, 0);
    return CostBasis.built(new Costs(free, free, free, nanos, 1));
  }

  @Test
  void hasThePapersConstants() {
    assertThat(Setting.PAPER.productNanos()).isCloseTo(1481.4, within(0.05));
    assertThat(Setting.PAPER.localMillis()).isCloseTo(37.035, within(0.001));
  }

  @Test
  void aLateNodeIsCoveredByItsNeighbour() {
    Latency alone = latency(SMALL, copies(20, null), CostBasis.paper(), 5000);
    assertThat(alone.computeMillis()).isCloseTo(2, EXACT);
    assertThat(alone.downlinkMillis()).isCloseTo(0.2, EXACT);
    Latency both = latency(SMALL, copies(20, null), CostBasis.paper(), 550);
    assertThat(both.computeMillis()).isCloseTo(1.55, EXACT);
    assertThat(both.downlinkMillis()).isCloseTo(0.1, EXACT);
    assertThat(both.products()).isEqualTo(25);
    Setting atUser = SMALL.withDecodeAt(DecodeSite.USER);
    assertThat(latency(atUser, copies(20, null), CostBasis.paper(), 550).downlinkMillis())
        .isCloseTo((15 + 5 / 2.0) * 0.01, EXACT);
  }

  @Test
  void aHedgeStartsTheCopyAfterItsWait() {
    Design hedged = copies(20, new Hedge(10, 3_000_000));
    assertThat(latency(SMALL, hedged, CostBasis.paper(), 9000).computeMillis()).isCloseTo(4, EXACT);
    assertThat(latency(SMALL, hedged, CostBasis.paper(), 1500).products()).isEqualTo(20);
  }

  @Test
  void speedsAndTheTimeScaleStretchTheModelAndTheBound() {
    Setting uneven = SMALL.withSpeeds(List.of(1.0, 0.25));
    assertThat(latency(uneven, copies(10, null), CostBasis.paper(), 0).computeMillis())
        .isCloseTo(4, EXACT);
    assertThat(LowerBound.of(uneven).millis(new long[2])).isCloseTo(1.6 + 0.1, EXACT);
    Setting slow = uneven.withTimeScale(10);
    assertThat(latency(slow, copies(10, null), CostBasis.paper(), 0).totalMillis())
        .isCloseTo(41, EXACT);
    assertThat(LowerBound.of(slow).millis(new long[2])).isCloseTo(17, EXACT);
    assertThat(slow.delayNanos(1, 2)[1]).isEqualTo(10 * uneven.delayNanos(1, 2)[1]);
  }

  @Test
  void asBuiltAProductCountsWhenItsMessageIsHandled() {
    // The first node is twice as fast, and sends five rows at a time; the second sends two.
    Setting even = SMALL.withTimeScale(5);
    Setting uneven = even.withSpeeds(List.of(2.0));
    Design design = copies(20, null);
    assertThat(latency(uneven, design, messagesCosting(0), 0).products()).isEqualTo(30);
    assertThat(latency(even, design, messagesCosting(0), 2750).products()).isEqualTo(24);
    // Ten messages of 50 us hide behind the work, but ten of 5 ms pile up.
    assertThat(latency(even, design, messagesCosting(5e4), 45_000).computeMillis())
        .isCloseTo(10 + 0.05 + 0.045, EXACT);
    assertThat(latency(even, design, messagesCosting(5e6), 45_000).computeMillis())
        .isCloseTo(1 + 22.5 + 5, EXACT);
  }

  @ParameterizedTest
  @EnumSource
  void theClosedFormOfMdsRIsTheAppendixAndAgreesWithSimulation(DecodeSite site) {
    Setting setting = Setting.PAPER.withRows(7000).withDecodeAt(site);
    Schedule schedule =
        new Schedule(
            7000, 5, 7000, 10_000, 1, new CombinatorialLayout(2), new WholeNodesRule(2), null);
    LatencyModel model =
        LatencyModel.of(setting, schedule, new AssumedMdsSpec(7000, 10_000), CostBasis.paper());
    double compute = 30 * (1 / 5.0 + 1 / 4.0) + 4000 * setting.productNanos() / 1e6;
    double operations = 8192 * (37 + 11) + 6 + 2 * 0.3e8 - 10_000;
    double rest =
        site == DecodeSite.USER
            ? operations / 5.4e6 + (6000 + 1000 / 2.0) * 1e-4
            : 10 * operations / 135e6 + 7000 / 2.0 * 1e-4;
    assertThat(model.closedFormMillis().orElseThrow()).isCloseTo(compute + rest, EXACT);
    LatencySummary simulated = new Draws(setting, 1, 20_000).estimate(model).total();
    assertThat(simulated.mean()).isCloseTo(compute + rest, within(2 * simulated.confidence()));
  }

  @Test
  void aGeneratorStopsOnlyWhenItsBlocksDecode() {
    // The first node holds the same block twice over, and needs the second node's.
    CodeSpec code =
        new GeneratorSpec(Generator.of(new int[] {1, 1}, new int[] {1, 1}, new int[] {0, 1}), 10);
    Layout layout = new ListedLayout(new int[][] {{0, 1}, {2}});
    for (StopRule rule :
        List.of(new DecodableRule(), new CountsRule(2, 2, false), new WholeNodesRule(1))) {
      Design design = new Design("test", 20, 2, code, layout, rule, null);
      assertThat(latency(SMALL, design, CostBasis.paper(), 7000).computeMillis())
          .isCloseTo(8, EXACT);
    }
  }

  /** Equations (12) and (13) at n = 30,000 and F = 2/3, against the same at n = 1875. */
  @Test
  void thePaperChargesALongerReedSolomonCodeThanTheOneThatRuns() {
    Design design =
        new Design(
            "test",
            10_000,
            5,
            new ReedSolomonSpec(625, 1875),
            new CyclicLayout(375),
            new CountsRule(625, 625, true),
            null);
    long[] delays = new long[5];
    assertThat(
            LatencyModel.of(Setting.PAPER, design, CostBasis.paper())
                .latency(delays)
                .decodeMillis())
        .isCloseTo(0.35, within(0.005));
    assertThat(
            LatencyModel.of(Setting.PAPER, design, CostBasis.asPrinted())
                .latency(delays)
                .decodeMillis())
        .isCloseTo(89, within(0.1));
  }

  @Test
  void aTraceIsDrawnOnce() {
    Setting traced = SMALL.withDelays(Delays.trace(new double[][] {{1, 2}, {3, 4}, {5, 6}}, 1));
    assertThat(new Draws(traced, 1, 1000).count()).isEqualTo(3);
  }
}
