package dev.outpace.coding.code.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.code.CodeChecks;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.Codes;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class GeneratorSpecTest {
  private static final Generator SMALL =
      Generator.of(new int[] {1, 0}, new int[] {0, 0}, new int[] {-3, 1});

  private record Given(int symbols, int erasedSource) implements DecodingCost.Received {}

  private static void assertRefused(ThrowingCallable call, String cause) {
    assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
  }

  @Test
  void theOrderOfEntriesInARowDoesNotMatter() {
    Generator.Builder builder = Generator.builder(2).add(1, 0).add(0, 1).endRow().endRow();
    Generator same = builder.add(1, 1).add(0, -3).endRow().build();

    assertThat(same).isEqualTo(SMALL).hasSameHashCodeAs(SMALL);
    assertThat(builder.endRow().build()).isNotEqualTo(SMALL);
  }

  @Test
  void comesBackFromItsStoredForm() {
    for (Generator generator : new Generator[] {SMALL, Generators.lt(50, 90, false)}) {
      CodeSpec spec = new GeneratorSpec(generator, 7);

      assertThat(Codes.KINDS.read(spec.store())).isEqualTo(spec);
    }
  }

  @Test
  void refusesADamagedStoredForm() {
    Part part = new GeneratorSpec(SMALL, 1).store();

    assertRefused(() -> Codes.KINDS.read(part.withList("degrees", new int[] {1, 5})), "damaged");
    assertRefused(() -> Codes.KINDS.read(part.withList("values", new int[] {1})), "damaged");
    assertRefused(
        () -> Codes.KINDS.read(part.withList("indices", new int[] {0, 0, 2})), "column 3");
  }

  @Test
  void refusesEntriesAndShapesWithTheCause() {
    assertRefused(
        () -> new GeneratorSpec(SMALL, 1).build(Arithmetic.BINARY),
        "-3 in row 3, column 1, which is outside the field GF(2)");
    assertRefused(() -> Generator.builder(2).add(0, Integer.MAX_VALUE), "outside the field");
    assertRefused(() -> Generator.builder(2).add(0, Long.MIN_VALUE), "outside the field");
    assertRefused(() -> Generator.builder(2).add(1, 1).add(1, 2).endRow(), "two entries in row 1");
    assertRefused(() -> new GeneratorSpec(Generator.of(new int[] {1, 1}), 1), "rank is too low");
    assertRefused(() -> new GeneratorSpec(SMALL, CodeSpec.MAX_ROWS), "A block of this generator");
  }

  @Test
  void refusesEachSizeJustPastItsLimit() {
    assertRefused(() -> Generator.builder(Generator.MAX_COLUMNS + 1), "from 1 to 200,000");
    Generator.Builder full = Generator.builder(7);
    for (int entry = 0; entry < Generator.MAX_ENTRIES; entry++) {
      full.add(entry % 7, 1);
      if (entry % 7 == 6) {
        full.endRow();
      }
    }
    assertRefused(() -> full.add(0, 1), "7,000,000 non-zero entries");
    assertRefused(full::endRow, "1,000,000 rows");
  }

  /** Rows of degree 20 hardly peel, so more than half of the columns become inactive. */
  @Test
  void refusesASparseGeneratorThatLeavesTooLargeAnElimination() {
    GeneratorSpec spec =
        new GeneratorSpec(Generators.sparse(6000, 6100, 20, 20, 1, new Random(1)), 1);

    assertRefused(() -> spec.build(Arithmetic.PRIME), "limit of 3,000 unknowns over GF(p)");
    assertThat(spec.build(Arithmetic.BINARY).rank(new int[] {0, 1})).isEqualTo(2);
  }

  @Test
  void theCostOfEliminationIsCloseToWhatTheDecoderCounts() {
    GeneratorSpec spec = new GeneratorSpec(Generators.dense(100, 200, 100, 999, new Random(1)), 5);
    DecodingPlan plan = spec.build(Arithmetic.PRIME).plan(CodeChecks.range(60, 160)).orElseThrow();
    DecodingCost cost = spec.cost(Arithmetic.PRIME, 100);
    Operations counted = cost.counted(new Given(100, 60));

    assertThat(counted.plan() / plan.planOperations()).isBetween(0.8, 1.25);
    assertThat(counted.column() / plan.columnOperations()).isBetween(0.8, 1.3);
    assertThat(cost.counted(new Given(100, 0))).isEqualTo(Operations.NONE);
  }

  @Test
  void theCostAndEffortOfInactivationFallAsTheOverheadRises() {
    GeneratorSpec spec = new GeneratorSpec(Generators.lt(3000, 9000, true), 1);
    Arithmetic prime = Arithmetic.PRIME;

    assertThat(spec.cost(prime, 3000).counted(new Given(3000, 0)).plan())
        .isGreaterThan(10 * spec.cost(prime, 3900).counted(new Given(3900, 0)).plan());
    assertThat(spec.effort(prime, 3000, 1).planNanos())
        .isGreaterThan(3 * spec.effort(prime, 3900, 1).planNanos());
  }
}
