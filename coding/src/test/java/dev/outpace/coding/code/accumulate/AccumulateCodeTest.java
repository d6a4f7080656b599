package dev.outpace.coding.code.accumulate;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static dev.outpace.coding.matrix.Arithmetic.PRIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeChecks;
import dev.outpace.coding.code.Codes;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.DesignParts;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coding.scheme.SystematicRule;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AccumulateCodeTest {
  private static final Design DESIGN =
      new Design(
          "test",
          6000,
          5,
          new AccumulateSpec(6000, 10_000, 0),
          new CyclicLayout(3600),
          new SystematicRule(AccumulateSpec.OVERHEAD_PERCENT, AccumulateSpec.MARGIN, 6000),
          null);

  private final Random random = new Random(1);

  @Test
  void decodesExactlyTheSetsOfFullRank() {
    int decoded = 0;
    for (int trial = 0; trial < 150; trial++) {
      int rows = 1 + random.nextInt(24);
      int symbols = rows + random.nextInt(2 * rows + 1);
      Code code = new AccumulateSpec(rows, symbols, trial).build(PRIME);
      int[] chosen = sample(symbols, rows + random.nextInt(4), random);
      int rank = CodeChecks.rank(code.encode(CodeChecks.identity(PRIME, rows), chosen));
      assertThat(code.decodable(chosen)).isEqualTo(rank == rows);
      if (rank == rows) {
        assertDecodes(code, PRIME.random(rows, 3, random), chosen);
        decoded++;
      }
    }
    assertThat(decoded).isBetween(30, 145);
  }

  @Test
  void aParityRowDoesNotDependOnTheLength() {
    Matrix w = PRIME.random(100, 2, random);
    assertThat(new AccumulateSpec(100, 141, 3).build(PRIME).encode(w, range(0, 141)))
        .isEqualTo(new AccumulateSpec(100, 300, 3).build(PRIME).encode(w, range(0, 141)));
  }

  @Test
  void withoutStragglersKRowsStopTheWorkAndNeedNoArithmetic() {
    StoppingSet set = StoppingSet.of(DESIGN);
    int[] done = {1200, 1200, 1200, 1200, 1200};
    assertThat(set.contains(done)).isTrue();
    assertThat(set.contains(new int[] {1199, 1300, 1300, 1300, 1300})).isFalse();
    int[] symbols = Assignment.of(DESIGN).symbols(set.keep(done));
    DecodingPlan plan =
        assertDecodes(DESIGN.code().build(PRIME), PRIME.random(6000, 2, random), symbols);
    assertThat(plan.planOperations() + plan.columnOperations()).isZero();
  }

  /** Nodes of random speeds, as many of them dead as the design survives, run until the stop. */
  @Test
  void whatTheRuleAcceptsDecodesInLinearTime() {
    StoppingSet set = StoppingSet.of(DESIGN);
    Code code = DESIGN.code().build(PRIME);
    Matrix w = PRIME.random(6000, 1, random);
    assertThat(DESIGN.toleratedFailures()).isEqualTo(2);
    for (int trial = 0; trial < 30; trial++) {
      int[] speeds = random.ints(5, 1, 30).toArray();
      random.ints(trial % 3, 0, 5).forEach(dead -> speeds[dead] = 0);
      int[] done = new int[5];
      for (int step = 0; step < 3600 && !set.contains(done); step++) {
        for (int node = 0; node < 5; node++) {
          done[node] = Math.min(3600, done[node] + speeds[node]);
        }
      }
      assertThat(set.contains(done)).isTrue();
      DecodingPlan plan = assertDecodes(code, w, Assignment.of(DESIGN).symbols(set.keep(done)));
      assertThat(plan.planOperations()).isLessThan(10 * 6000);
    }
  }

  @Test
  void isStoredAndRefusesWhatItCannotDo() {
    assertThat(Codes.KINDS.read(DESIGN.code().store())).isEqualTo(DESIGN.code());
    assertThat(DesignParts.RULES.read(DESIGN.stop().store())).isEqualTo(DESIGN.stop());
    assertThatThrownBy(() -> DESIGN.code().build(Arithmetic.BINARY))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> new AccumulateSpec(10, 31, 0)).isInstanceOf(BadInputException.class);
  }
}
