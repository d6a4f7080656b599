package dev.outpace.coding.code.generator;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.CodeChecks;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.inactivation.Workload;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GeneratorCodeTest {
  private final Random random = new Random(1);

  /** Small entries make ranks fall short over GF(p) too, and large ones try the reductions. */
  private Generator anyGenerator(Arithmetic arithmetic, int columns, int trial) {
    int[] sizes = {1, 2, Generator.MAX_VALUE};
    int largest = arithmetic == Arithmetic.BINARY ? 1 : sizes[random.nextInt(3)];
    int rows = 2 * columns + 12;
    return switch (trial % 5) {
      case 0 -> Generators.sparse(columns, rows, 0, 6, largest, random);
      case 1 -> Generators.sparse(columns, rows, 3, 25, largest, random);
      case 2 -> Generators.raptor(columns, rows, largest, random);
      case 3 -> Generators.dense(columns, rows, columns, largest + 1, random);
      default -> Generators.dense(columns, rows, 0, largest + 1, random);
    };
  }

  @ParameterizedTest
  @EnumSource
  void agreesWithPlainEliminationOnRankAndAnswer(Arithmetic arithmetic) {
    int shortRanks = 0;
    int inactivations = 0;
    int eliminations = 0;
    for (int trial = 0; trial < 700; trial++) {
      int columns = 1 + random.nextInt(trial % 23 == 0 ? 200 : 60);
      Generator generator = anyGenerator(arithmetic, columns, trial);
      int blockRows = random.nextBoolean() ? 1 : 1 + random.nextInt(12);
      GeneratorCode code = new GeneratorSpec(generator, blockRows).build(arithmetic);
      int count = trial % 7 == 0 ? random.nextInt(generator.rows()) : columns + random.nextInt(6);
      int[] symbols = sample(generator.rows(), count, random);
      int rank = CodeChecks.rank(Generators.writtenOut(generator, symbols, arithmetic));

      assertThat(code.rank(symbols)).as("trial %d", trial).isEqualTo(rank);
      assertThat(code.decodable(symbols)).isEqualTo(rank == columns);
      if (rank < columns) {
        assertThat(code.plan(symbols)).isEmpty();
        shortRanks += count >= columns ? 1 : 0;
        continue;
      }
      Matrix source = arithmetic.random(columns * blockRows, 1 + random.nextInt(40), random);
      String algorithm = assertDecodes(code, source, symbols).algorithm();
      if (Workload.of(generator.structure().graph, symbols, columns).inactive() > 1) {
        inactivations += algorithm.equals("inactivation") ? 1 : 0;
        eliminations += algorithm.equals("elimination") ? 1 : 0;
      }
    }
    assertThat(IntStream.of(shortRanks, inactivations, eliminations)).allMatch(seen -> seen > 50);
  }

  /** W ends inside a block. Few symbols are encoded in place, and many through strips. */
  @ParameterizedTest
  @EnumSource
  void encodesThePlainProduct(Arithmetic arithmetic) {
    for (int trial = 0; trial < 40; trial++) {
      int columns = trial < 5 ? 300 : 1 + random.nextInt(30);
      int blockRows = trial < 5 ? 1 : 1 + random.nextInt(20);
      Generator generator = anyGenerator(arithmetic, columns, trial);
      Matrix w = arithmetic.random(columns * blockRows * 4 / 5, 1 + random.nextInt(150), random);
      Matrix padded = arithmetic.zeros(columns * blockRows, w.cols());
      padded.copyRows(0, w, 0, w.rows());
      for (int count : new int[] {2, generator.rows()}) {
        int[] symbols = sample(generator.rows(), count, random);
        Matrix expected =
            Generators.writtenOut(generator, symbols, arithmetic)
                .times(padded.reshape(columns, blockRows * w.cols()))
                .reshape(count * blockRows, w.cols());

        assertThat(new GeneratorSpec(generator, blockRows).build(arithmetic).encode(w, symbols))
            .isEqualTo(expected);
      }
    }
  }

  /** The same matrix has rank 2 modulo 2, and rank 3 modulo p. */
  @Test
  void theRankDependsOnTheField() {
    GeneratorSpec spec =
        new GeneratorSpec(
            Generator.of(new int[] {1, 1, 0}, new int[] {0, 1, 1}, new int[] {1, 0, 1}), 1);

    assertThat(spec.build(Arithmetic.BINARY).rank(range(0, 3))).isEqualTo(2);
    assertThat(spec.build(Arithmetic.PRIME).rank(range(0, 3))).isEqualTo(3);
  }

  /** Thousands of checks say the same, and only the very last symbol completes the rank. */
  @ParameterizedTest
  @EnumSource
  void findsTheOneUsefulCheckAmongMany(Arithmetic arithmetic) {
    int columns = 41;
    Generator.Builder builder = Generator.builder(columns);
    for (int row = 0; row < 3000; row++) {
      int first = row % (columns - 1);
      builder.add(first, 1).add(first + 1, 1).endRow();
    }
    IntStream.range(0, columns).forEach(column -> builder.add(column, 1));
    GeneratorCode code = new GeneratorSpec(builder.endRow().build(), 1).build(arithmetic);

    assertThat(code.rank(range(0, 3000))).isEqualTo(columns - 1);
    assertDecodes(code, arithmetic.random(columns, 3, random), range(0, 3001));
  }

  /** The system is wider than one strip, and than one half of the elimination. */
  @ParameterizedTest
  @EnumSource
  void decodesWithHundredsOfInactiveSymbols(Arithmetic arithmetic) {
    boolean binary = arithmetic == Arithmetic.BINARY;
    int columns = binary ? 1500 : 700;
    Generator generator =
        Generators.sparse(columns, columns + 30, 9, 14, binary ? 1 : Generator.MAX_VALUE, random);
    int[] symbols = range(0, generator.rows());

    assertThat(Workload.of(generator.structure().graph, symbols, columns).inactive())
        .isGreaterThan(columns / 3);
    assertDecodes(
        new GeneratorSpec(generator, 1).build(arithmetic),
        arithmetic.random(columns, 2, random),
        symbols);
  }

  @Test
  void systematicRowsCostNoElimination() {
    Generator generator = Generators.dense(500, 520, 500, Generator.MAX_VALUE, random);
    GeneratorCode code = new GeneratorSpec(generator, 1).build(Arithmetic.PRIME);
    Matrix source = Arithmetic.PRIME.random(500, 2, random);

    DecodingPlan whole = assertDecodes(code, source, range(0, 520));
    assertThat(whole.columnOperations()).isEqualTo(500);
    DecodingPlan threeLost = assertDecodes(code, source, range(3, 520));
    assertThat(threeLost.algorithm()).isEqualTo("elimination");
    assertThat(threeLost.planOperations()).isLessThan(3000);
    assertThat(threeLost.columnOperations()).isLessThan(2100);
  }

  @ParameterizedTest
  @EnumSource
  void aLargeSparseGeneratorTakesAsFewOperationsAsTheLtCode(Arithmetic arithmetic) {
    Generator generator = Generators.lt(10_000, 30_000, arithmetic == Arithmetic.PRIME);
    GeneratorCode code = new GeneratorSpec(generator, 1).build(arithmetic);
    Matrix source = arithmetic.random(10_000, 2, random);
    for (int count : new int[] {10_050, 12_000}) {
      int[] symbols = sample(30_000, count, random);
      DecodingPlan lt =
          new LtSpec(10_000, 30_000, 220, 0.01, 7).build(arithmetic).plan(symbols).orElseThrow();
      DecodingPlan plan = assertDecodes(code, source, symbols);

      assertThat(plan.algorithm()).isEqualTo("inactivation");
      assertThat(plan.planOperations()).isLessThan(2 * lt.planOperations());
      assertThat(plan.columnOperations()).isLessThan(2 * lt.columnOperations());
    }
  }

  /** A few dense rows hold most of the entries, and the decoder does without nearly all of them. */
  @Test
  void denseRowsAmongLightOnesAreLeftAlone() {
    Generator generator = Generators.raptor(2000, 4000, 1, random);
    GeneratorCode code = new GeneratorSpec(generator, 1).build(Arithmetic.BINARY);
    int[] symbols = sample(4000, 2600, random);
    DecodingPlan plan = assertDecodes(code, Arithmetic.BINARY.random(2000, 3, random), symbols);

    assertThat(plan.algorithm()).isEqualTo("inactivation");
    assertThat(plan.columnOperations())
        .isLessThan(IntStream.of(symbols).map(generator::degree).sum() / 4);
  }
}
