package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.DecodableRule;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FileSchemeTest {
  /** Any two rows decode, but for the two that are the same. */
  private static final int[][] TWINS = {{1, 0}, {1, 0}, {0, 1}, {1, 1}};

  private static final Setting FOUR = Setting.PAPER.withEdges(4);

  private static FileScheme scheme(int[][] generator, int[][] queues) {
    return new FileScheme(
        "mine", "mine.yaml", Generator.of(generator), queues, new DecodableRule());
  }

  private static Planned plan(Setting setting, DesignRequest request) {
    return Planner.best(setting, request, Costs.defaults(setting.arithmetic()));
  }

  @Test
  void survivalIsByRankAndNotByCount() {
    SchemeCheck check = SchemeCheck.of(scheme(TWINS, null), FOUR, Field.GF2, false);

    assertThat(check.toleratedFailures()).isEqualTo(1);
    assertThat(check.proven()).isTrue();
    assertThat(check.losses()).extracting(RankTrials.Losses::survived).containsExactly(4, 5, 0);
    assertThat(check.losses().get(1).fatal()).containsExactly(List.of(3, 4));
    // One pair in six is the twins, and then a third block is needed.
    assertThat(check.overhead().meanBlocks()).isCloseTo(1 / 6.0, within(0.04));
    assertThat(check.overhead().maxBlocks()).isEqualTo(1);
    Planned planned = plan(FOUR, DesignRequest.of(scheme(TWINS, null)));
    assertThat(planned.design().toleratedFailures()).isEqualTo(2);
    assertThat(planned.toleratedFailures()).isEqualTo(1);
  }

  @Test
  void manyNodesAreSampledAndItIsSaid() {
    int[][] tenCopies = new int[40][4];
    IntStream.range(0, 40).forEach(row -> tenCopies[row][row / 10] = 1);
    Planned planned = plan(Setting.PAPER.withEdges(40), DesignRequest.of(scheme(tenCopies, null)));

    assertThat(planned.toleratedFailures()).isEqualTo(9);
    assertThat(planned.notices()).singleElement().asString().contains("sample");
  }

  @Test
  void rankDependsOnTheField() {
    FileScheme triangle = scheme(new int[][] {{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}, null);

    assertThat(SchemeCheck.of(triangle, FOUR, Field.INT, false).rank()).isEqualTo(3);
    assertThatThrownBy(() -> SchemeCheck.of(triangle, FOUR, Field.GF2, false))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("mine.yaml: The generator has rank 2 over GF(2)");
  }

  @Test
  void storageIsALimitOnlyIfGiven() {
    DesignRequest request = DesignRequest.of(scheme(TWINS, new int[][] {{0, 2}, {1}, {3}, {}}));

    assertThat(plan(FOUR, request).design().queueRows(0)).isEqualTo(10_000);
    assertThatThrownBy(() -> plan(FOUR, request.withStorageGiven(true)))
        .hasMessageContaining(
            "Node 1 stores 2 blocks, which is 1 of W, but --storage allows it 0.6");
    Setting enough = FOUR.withStorage(List.of(1.0, 0.5, 0.5, 0.0));
    assertThat(plan(enough, request.withStorageGiven(true)).design().queueRows(3)).isZero();
  }

  @Test
  void theBoundHoldsForWhatTheNodesReallyStore() {
    Setting setting = FOUR.withDelays(Delays.parse("exp:300ms"));
    int[] whole = {0, 2};
    FileScheme copies = scheme(TWINS, new int[][] {whole, whole, whole, whole});
    Candidate design = new Shortlist(setting, CostBasis.paper()).best(DesignRequest.of(copies));
    Study study = new Study(setting, CostBasis.paper(), List.of(design), 1, 500);

    double mean = study.findings().get(0).estimate().total().mean();
    assertThat(study.boundSetting().storageLimits()).containsOnly(1.0);
    assertThat(study.bound().mean()).isBetween(0.9 * mean, mean);
    long[] oneEarly = {0, 1_000_000_000, 1_000_000_000, 1_000_000_000};
    assertThat(design.model(setting, CostBasis.paper()).latency(oneEarly).totalMillis())
        .as("the bound for the default storage would be beaten")
        .isLessThan(LowerBound.of(setting).millis(oneEarly));
  }

  @Test
  void aPathStaysOneWordInTheFlags() {
    FileScheme spaced =
        new FileScheme("mine", "it's $HOME.yaml", Generator.of(TWINS), null, new DecodableRule());
    Candidate design = new Shortlist(FOUR, CostBasis.paper()).best(DesignRequest.of(spaced));

    assertThat(DesignText.flags(design)).isEqualTo("--scheme 'it'\\''s $HOME.yaml'");
  }
}
