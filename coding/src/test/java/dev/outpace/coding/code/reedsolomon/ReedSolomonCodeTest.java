package dev.outpace.coding.code.reedsolomon;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.Codes;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReedSolomonCodeTest {
  private final Random random = new Random(1);

  static Stream<Arguments> decoders() {
    return Stream.of(Arithmetic.values())
        .flatMap(
            field -> Stream.of(ReedSolomonDecoder.values()).map(each -> Arguments.of(field, each)));
  }

  private Matrix source(CodeSpec spec, Arithmetic arithmetic, int cols) {
    return arithmetic.random(spec.sourceSymbols() * spec.symbolRows(), cols, random);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void everySubsetOfAtLeastKSymbolsDecodes(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    int length = 8;
    for (int k = 1; k <= length; k++) {
      for (CodeSpec spec :
          List.of(new ReedSolomonSpec(k, length, decoder), new BlocksSpec(k, length, 24))) {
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
  @MethodSource("decoders")
  void decodesAtThePapersSizeAndAtTheLongestLengths(
      Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    for (CodeSpec spec :
        List.of(
            new ReedSolomonSpec(625, 1875, decoder),
            new ReedSolomonSpec(625, 700, decoder),
            new ReedSolomonSpec(40, 65_535, decoder),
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
  @MethodSource("decoders")
  void decodesTheLargestDimension(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    CodeSpec spec = new ReedSolomonSpec(65_530, 65_535, decoder);
    assertDecodes(spec.build(arithmetic), source(spec, arithmetic, 1), range(5, 65_535));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("decoders")
  void decodesTheLongestCodeFromParityAlone(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    CodeSpec spec = new ReedSolomonSpec(10_000, 65_535, decoder);
    assertDecodes(spec.build(arithmetic), source(spec, arithmetic, 1), range(55_535, 65_535));
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void correctsErrorsUpToTheRadiusBesideErasures(
      Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    for (int trial = 0; trial < 150; trial++) {
      int k = 1 + random.nextInt(20);
      int spare = random.nextInt(24);
      CodeSpec spec = new ReedSolomonSpec(k, k + spare + random.nextInt(30), decoder);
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
  @MethodSource("decoders")
  void correctsTheFullRadiusOfALongCodeWithEverySourceSymbolErased(
      Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    CodeSpec spec = new ReedSolomonSpec(625, 1875, decoder);
    Code code = spec.build(arithmetic);
    Matrix source = source(spec, arithmetic, 2);
    int[] symbols = range(625, 1875);
    Matrix received = code.encode(source, symbols);
    corrupt(received, 1, 312);
    assertThat(code.plan(symbols).orElseThrow().apply(received)).isEqualTo(source);
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void growsAlmostLinearlyInTheLength(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    assertThat(columnOperations(arithmetic, decoder, 8192))
        .isLessThan(16 * columnOperations(arithmetic, decoder, 1024));
  }

  private static long columnOperations(Arithmetic arithmetic, ReedSolomonDecoder decoder, int k) {
    Code code = new ReedSolomonSpec(k, 3 * k, decoder).build(arithmetic);
    return code.plan(range(2 * k, 3 * k)).orElseThrow().columnOperations();
  }

  /** With an odd number of spare symbols, one error too many is never near another codeword. */
  @ParameterizedTest
  @MethodSource("decoders")
  void refusesOneErrorBeyondTheRadius(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    CodeSpec spec = new ReedSolomonSpec(12, 40, decoder);
    Code code = spec.build(arithmetic);
    for (int spare = 1; spare < 28; spare += 2) {
      int[] symbols = sample(40, 12 + spare, random);
      Matrix received = code.encode(source(spec, arithmetic, 2), symbols);
      corrupt(received, 1, spare / 2 + 1);
      DecodingPlan plan = code.plan(symbols).orElseThrow();
      assertThatThrownBy(() -> plan.apply(received)).isInstanceOf(UncorrectableException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("decoders")
  void namesWhatRan(Arithmetic arithmetic, ReedSolomonDecoder decoder) {
    CodeSpec spec = new ReedSolomonSpec(12, 40, decoder);
    Code code = spec.build(arithmetic);
    Matrix source = source(spec, arithmetic, 35);
    int[] symbols = sample(40, 16, random);
    DecodingPlan plan = assertDecodes(code, source, symbols);
    assertThat(plan.algorithm()).isEqualTo(decoder.label());

    Matrix received = code.encode(source, symbols);
    corrupt(received, 33, 2);
    assertThat(plan.apply(received)).isEqualTo(source);
    assertThat(plan.algorithm()).isEqualTo("berlekamp-massey");
  }

  @Test
  void storesItsDecoder() {
    for (ReedSolomonDecoder decoder : ReedSolomonDecoder.values()) {
      CodeSpec spec = new ReedSolomonSpec(3, 5, decoder);
      assertThat(Codes.KINDS.read(spec.store())).isEqualTo(spec);
    }
    assertThat(new ReedSolomonSpec(3, 5).parameters()).containsEntry("decoder", "berlekamp-massey");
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
