package dev.outpace.coding.code.lt;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeChecks;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.inactivation.Workload;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LtCodeTest {
  @ParameterizedTest
  @EnumSource
  void succeedsExactlyWhenGaussianEliminationWould(Arithmetic arithmetic) {
    Random random = new Random(1);
    int failures = 0;
    int beyondPeeling = 0;
    for (int trial = 0; trial < 1500; trial++) {
      int k = 1 + random.nextInt(trial % 20 == 0 ? 200 : 50);
      double zeta = Math.pow(10, -0.1 - 4 * random.nextDouble());
      LtSpec spec = new LtSpec(k, 2 * k + 12, 1 + random.nextInt(k), zeta, trial);
      Code code = spec.build(arithmetic);
      int[] symbols = sample(spec.symbols(), k + trial % 12, random);
      Matrix generator = code.encode(CodeChecks.identity(arithmetic, k), symbols);
      if (CodeChecks.rank(generator) == k) {
        assertDecodes(code, arithmetic.random(k, 1 + random.nextInt(4), random), symbols);
        beyondPeeling += Workload.of(LtCode.graph(spec), symbols, k).inactive() > 0 ? 1 : 0;
      } else {
        assertThat(code.plan(symbols)).as("%s", spec).isEmpty();
        failures++;
      }
    }
    assertThat(failures).isGreaterThan(100);
    assertThat(beyondPeeling).isGreaterThan(500);
  }

  @ParameterizedTest
  @EnumSource
  void decodesLargerCodesFromTheFirstPointOfFullRank(Arithmetic arithmetic) {
    Random random = new Random(2);
    for (int k : new int[] {300, 641}) {
      Code code = new LtSpec(k, 3 * k, 40, 0.01, k).build(arithmetic);
      int[] order = sample(3 * k, 2 * k, random);
      int[] first = firstDecodable(code, order, k);
      Matrix generator = code.encode(CodeChecks.identity(arithmetic, k), first);
      assertThat(CodeChecks.rank(generator.rowRange(0, first.length - 1))).isEqualTo(k - 1);
      for (int cols : new int[] {1, 64, 65, 330}) {
        assertDecodes(code, arithmetic.random(k, cols, random), first);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void needsFewOperationsAtThePapersSize(Arithmetic arithmetic) {
    Random random = new Random(3);
    Code code = new LtSpec(10_000, 30_000, 220, 0.01, 1).build(arithmetic);
    Matrix source = arithmetic.random(10_000, 10, random);
    int[] order = sample(30_000, 12_000, random);
    DecodingPlan peeled = assertDecodes(code, source, order);
    assertThat(peeled.planOperations()).isBetween(10_000L, 200_000L);
    assertThat(peeled.columnOperations()).isBetween(20_000L, 100_000L);
    DecodingPlan inactivated = assertDecodes(code, source, Arrays.copyOf(order, 10_050));
    assertThat(inactivated.planOperations()).isBetween(peeled.planOperations(), 300_000_000L);
    assertThat(inactivated.columnOperations()).isBetween(peeled.columnOperations(), 1_000_000L);
  }

  /** With k symbols and no inactivation, every edge is one subtraction. */
  @Test
  void countsAnOperationForEachEdgeThatItSubstitutes() {
    int checked = 0;
    for (int seed = 0; seed < 300; seed++) {
      LtSpec spec = new LtSpec(5, 5, 2, 0.5, seed);
      if (spec.build(Arithmetic.BINARY).decodable(range(0, 5))
          && Workload.of(LtCode.graph(spec), range(0, 5), 5).inactive() == 0) {
        assertThat(spec.build(Arithmetic.BINARY).plan(range(0, 5)).orElseThrow().columnOperations())
            .isEqualTo(LtGenerator.neighbours(spec).items.length);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void measuresACostThatFallsAsTheOverheadRises() {
    LtCost tight = LtCost.measure(2000, new LtTuning(98, 0.01, 30), 4).orElseThrow();
    LtCost loose = LtCost.measure(2000, new LtTuning(98, 0.01, 600), 4).orElseThrow();
    assertThat(loose.planOperations()).isPositive().isLessThan(tight.planOperations() / 10);
    assertThat(loose.columnOperations()).isPositive().isLessThan(tight.columnOperations());
  }

  @Test
  void failsAboutAsOftenAsTheBoundAllowsButNoMore() {
    int trials = 4000;
    long failures =
        IntStream.range(0, trials)
            .mapToObj(seed -> new LtSpec(60, 70, 12, 0.05, seed).build(Arithmetic.BINARY))
            .filter(code -> code.plan(range(0, 70)).isEmpty())
            .count();
    double allowed = trials * new FailureBound(60, 2).at(12, 0.05, 10);
    assertThat(allowed).isLessThan(trials / 4.0);
    assertThat((double) failures).isBetween(allowed / 4, allowed + 3 * Math.sqrt(allowed));
  }

  private static int[] firstDecodable(Code code, int[] order, int k) {
    return IntStream.rangeClosed(k, order.length)
        .mapToObj(count -> Arrays.copyOf(order, count))
        .filter(symbols -> code.plan(symbols).isPresent())
        .findFirst()
        .orElseThrow();
  }
}
