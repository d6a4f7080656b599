package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReedSolomonCodeTest {
  private final Random random = new Random(1);

  private Matrix source(CodeSpec spec, Arithmetic arithmetic, int cols) {
    return arithmetic.random(spec.sourceSymbols() * spec.symbolRows(), cols, random);
  }

  @ParameterizedTest
  @EnumSource
  void everySubsetOfAtLeastKSymbolsDecodes(Arithmetic arithmetic) {
    int length = 8;
    for (int k = 1; k <= length; k++) {
      for (CodeSpec spec : List.of(new ReedSolomonSpec(k, length), new BlocksSpec(k, length, 24))) {
        Code code = spec.build(arithmetic);
        Matrix source = source(spec, arithmetic, 3);
        for (int subset = 0; subset < 1 << length; subset++) {
          int members = subset;
          int[] symbols = IntStream.range(0, length).filter(i -> (members >> i & 1) != 0).toArray();
          if (symbols.length < k) {
            assertThat(code.plan(symbols)).isEmpty();
          } else {
            assertDecodes(code, source, symbols);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void decodesAtThePapersSizeAndAtTheLongestLengths(Arithmetic arithmetic) {
    for (CodeSpec spec :
        List.of(
            new ReedSolomonSpec(625, 1875),
            new ReedSolomonSpec(625, 700),
            new ReedSolomonSpec(40, 65_535),
            new BlocksSpec(50, 150, 200),
            new BlocksSpec(3, 20, 80_008),
            new BlocksSpec(200, 255, 8))) {
      Code code = spec.build(arithmetic);
      for (int extra : new int[] {0, 9}) {
        int[] symbols = sample(spec.symbols(), spec.sourceSymbols() + extra, random);
        assertDecodes(code, source(spec, arithmetic, extra + 1), symbols);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void decodesTheLargestDimension(Arithmetic arithmetic) {
    CodeSpec spec = new ReedSolomonSpec(65_530, 65_535);
    assertDecodes(spec.build(arithmetic), source(spec, arithmetic, 1), range(5, 65_535));
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void decodesTheLongestCodeFromParityAlone(Arithmetic arithmetic) {
    CodeSpec spec = new ReedSolomonSpec(10_000, 65_535);
    assertDecodes(spec.build(arithmetic), source(spec, arithmetic, 1), range(55_535, 65_535));
  }

  @ParameterizedTest
  @EnumSource
  void correctsErrorsUpToTheRadiusBesideErasures(Arithmetic arithmetic) {
    for (int trial = 0; trial < 150; trial++) {
      int k = 1 + random.nextInt(20);
      int spare = random.nextInt(24);
      CodeSpec spec = new ReedSolomonSpec(k, k + spare + random.nextInt(30));
      Code code = spec.build(arithmetic);
      Matrix source = source(spec, arithmetic, 3);
      int[] symbols = sample(spec.symbols(), k + spare, random);
      Matrix received = code.encode(source, symbols);
      // The columns have different errors: none, some, and as many as can be corrected.
      corrupt(received, 1, random.nextInt(spare / 2 + 1));
      corrupt(received, 2, spare / 2);
      Matrix before = received.rowRange(0, received.rows());
      assertThat(code.plan(symbols).orElseThrow().apply(received)).isEqualTo(source);
      assertThat(received).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @EnumSource
  void correctsTheFullRadiusOfALongCodeWithEverySourceSymbolErased(Arithmetic arithmetic) {
    CodeSpec spec = new ReedSolomonSpec(625, 1875);
    Code code = spec.build(arithmetic);
    Matrix source = source(spec, arithmetic, 2);
    int[] symbols = range(625, 1875);
    Matrix received = code.encode(source, symbols);
    corrupt(received, 1, 312);
    assertThat(code.plan(symbols).orElseThrow().apply(received)).isEqualTo(source);
  }

  @ParameterizedTest
  @EnumSource
  void growsAlmostLinearlyInTheLength(Arithmetic arithmetic) {
    assertThat(columnOperations(arithmetic, 8192))
        .isLessThan(12 * columnOperations(arithmetic, 1024));
  }

  private static long columnOperations(Arithmetic arithmetic, int k) {
    Code code = new ReedSolomonSpec(k, 3 * k).build(arithmetic);
    return code.plan(range(2 * k, 3 * k)).orElseThrow().columnOperations();
  }

  /** With an odd number of spare symbols, one error too many is never near another codeword. */
  @ParameterizedTest
  @EnumSource
  void refusesOneErrorBeyondTheRadius(Arithmetic arithmetic) {
    CodeSpec spec = new ReedSolomonSpec(12, 40);
    Code code = spec.build(arithmetic);
    for (int spare = 1; spare < 28; spare += 2) {
      int[] symbols = sample(40, 12 + spare, random);
      Matrix received = code.encode(source(spec, arithmetic, 2), symbols);
      corrupt(received, 1, spare / 2 + 1);
      DecodingPlan plan = code.plan(symbols).orElseThrow();
      assertThatThrownBy(() -> plan.apply(received)).isInstanceOf(UncorrectableException.class);
    }
  }

  /** Changes the first row of each chosen symbol, and a random half of its other rows. */
  private void corrupt(Matrix received, int col, int errors) {
    int order = received.arithmetic().order();
    for (int place : sample(received.rows() / 16, errors, random)) {
      for (int row = 16 * place; row < 16 * place + 16; row++) {
        if (row == 16 * place || random.nextBoolean()) {
          long changed = (long) received.get(row, col) + random.nextInt(1, order);
          received.set(row, col, (int) (changed % order));
        }
      }
    }
  }
}
