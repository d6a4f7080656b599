package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadPlanTest {
  private static final Costs COSTS = Costs.defaults(Arithmetic.PRIME);

  @ParameterizedTest
  @CsvSource({"1, 5, 0.6", "100, 3, 0.6", "5000, 2, 1", "5000, 5, 0.25", "50000, 12, 0.1"})
  void theDefaultSurvivesADeadNodeWhereStorageAllows(int rows, int edges, double storage) {
    LoadRequest request = LoadRequest.DEFAULT.withStorage(List.of(storage));
    assertThat(plan(request, Field.INT, rows, edges, COSTS).toleratedFailures()).isPositive();
  }

  @Test
  void theDefaultFollowsTheFieldAndTheCosts() {
    assertThat(LoadRequest.DEFAULT.design(Field.GF2).scheme()).isEqualTo("rateless-ir");
    Costs.Decoder free = new Costs.Decoder(0, 0, 0);
    Costs.Decoder slow = new Costs.Decoder(1e3, 1e3, 1e3);
    assertThat(byDefault(new Costs(slow, slow, free, 1e4, 1)).outerRate()).isLessThan(0.85);
    assertThat(byDefault(new Costs(slow, slow, slow, 1e4, 1)).outerRate())
        .as("copies in place of a code that is slow to decode")
        .isGreaterThan(0.95);
  }

  @Test
  void parametersSetByHandWidenTheChoiceAndElseFallToThePapersScheme() {
    DesignRequest hedging = DesignRequest.of("auto").with("hedge-after", "5ms");
    LoadPlan hedged = plan(LoadRequest.DEFAULT.withParametersOf(hedging), Field.INT, 50, 5, COSTS);
    assertThat(hedged.design().scheme()).isEqualTo("hedged");
    DesignRequest mixed = DesignRequest.of("auto").with("overhead", "0.1").with("block-rows", "8");
    assertThat(LoadRequest.DEFAULT.withParametersOf(mixed).design(Field.INT).scheme())
        .isEqualTo("rateless-ir");
  }

  @Test
  void aToleranceMeansRealNumbersAndADesignForEveryPlane() {
    LoadRequest request = LoadRequest.DEFAULT.withTolerance(1e-7);
    assertThat(request.settledField()).contains(Field.REAL);
    LoadPlan plan = plan(request.withScheme(Schemes.named("uncoded")), Field.REAL, 100, 5, COSTS);
    assertThat(plan.rows()).isEqualTo(100);
    assertThat(plan.design().rows()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bd-ir", "accumulate-ir"})
  void atFullSpeedACodeNeedsLittleMoreThanTheRowsOfW(String scheme) {
    LoadRequest request = LoadRequest.DEFAULT.withScheme(Schemes.named(scheme));
    Design design = plan(request, Field.REAL, 50_000, 5, COSTS).design();
    StoppingSet set = StoppingSet.of(design);
    int rowsOfSymbol = design.code().symbolRows();
    int[] done = new int[5];
    Arrays.fill(done, 10_100 / rowsOfSymbol);
    assertThat(set.contains(done)).as("k/e rows from each node in %s", design).isTrue();
    assertThat(done[0]).as("symbols in a share").isGreaterThanOrEqualTo(4);
    assertThat(set.erasedSource(done)).isZero();
    for (int paused = 0; paused < 5; paused++) {
      Arrays.fill(done, 14_000 / rowsOfSymbol);
      done[paused] = 0;
      assertThat(set.contains(done)).as("without node %d in %s", paused, design).isTrue();
    }
    assertThat(Schemes.named(scheme).encodingPasses(design.schedule())).isLessThanOrEqualTo(50);
  }

  private static Design byDefault(Costs costs) {
    return plan(LoadRequest.DEFAULT, Field.REAL, 5000, 5, costs).design();
  }

  private static LoadPlan plan(LoadRequest request, Field field, int rows, int edges, Costs costs) {
    ClusterTraits cluster = new ClusterTraits(edges, 10, "none", false, "");
    return LoadPlan.of(request, field, rows, 1024, cluster, costs);
  }
}
