package dev.outpace.coding.code;

import static dev.outpace.coding.code.CodeChecks.assertDecodes;
import static dev.outpace.coding.code.CodeChecks.range;
import static dev.outpace.coding.code.CodeChecks.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.generator.Generators;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the cluster relies on in every code. */
class CodeContractTest {
  private final Random random = new Random(1);

  static Stream<Arguments> codes() {
    return Stream.concat(
        inBothArithmetics(),
        Stream.of(Arguments.of(new AccumulateSpec(400, 1000, 7), Arithmetic.PRIME)));
  }

  private static Stream<Arguments> inBothArithmetics() {
    return Stream.of(
            new IdentitySpec(1),
            new IdentitySpec(67),
            new LtSpec(211, 600, 30, 0.01, 7),
            new ReedSolomonSpec(1, 3),
            new ReedSolomonSpec(90, 300),
            new BlocksSpec(1, 2, 8),
            new BlocksSpec(10, 30, 1000),
            new GeneratorSpec(Generators.lt(211, 600, false), 1),
            new GeneratorSpec(Generators.lt(211, 600, false), 9),
            new GeneratorSpec(Generators.dense(40, 100, 40, 2, new Random(1)), 70))
        .flatMap(spec -> Arrays.stream(Arithmetic.values()).map(each -> Arguments.of(spec, each)));
  }

  private static int rows(CodeSpec spec) {
    return spec.sourceSymbols() * spec.symbolRows();
  }

  private static int[] enough(CodeSpec spec, Random random) {
    return sample(spec.symbols(), spec.sourceSymbols() * 3 / 2, random);
  }

  /** Edge nodes multiply coded rows and know nothing of the code. W lacks its last rows. */
  @ParameterizedTest
  @MethodSource("codes")
  void productsOfCodedRowsDecodeToTheProduct(CodeSpec spec, Arithmetic arithmetic) {
    Code code = spec.build(arithmetic);
    Matrix w = arithmetic.random(rows(spec) * 3 / 4 + 1, 130, random);
    int[] symbols = enough(spec, random);
    Matrix coded = code.encode(w, symbols);
    DecodingPlan plan = code.plan(symbols).orElseThrow();
    for (int cols : new int[] {1, 10, 32, 33, 100}) {
      Matrix x = arithmetic.random(w.cols(), cols, random);
      Matrix expected = arithmetic.zeros(rows(spec), cols);
      expected.copyRows(0, w.times(x), 0, w.rows());
      assertThat(plan.apply(coded.times(x))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("codes")
  void aSymbolIsTheSameAloneAndAmongOthers(CodeSpec spec, Arithmetic arithmetic) {
    Code code = spec.build(arithmetic);
    Matrix w = arithmetic.random(rows(spec), 150, random);
    int[] symbols = random.ints(spec.symbols(), 0, spec.symbols()).toArray();
    Matrix all = code.encode(w, symbols);
    for (int i : sample(symbols.length, 8, random)) {
      assertThat(code.encode(w, new int[] {symbols[i]}))
          .isEqualTo(all.rowRange(i * spec.symbolRows(), (i + 1) * spec.symbolRows()));
    }
    assertThat(code.encode(w, new int[0]).rows()).isZero();
  }

  @ParameterizedTest
  @MethodSource("codes")
  void streamsWhatItEncodesInMemory(CodeSpec spec, Arithmetic arithmetic) {
    Matrix w = arithmetic.random(rows(spec) * 3 / 4 + 1, 67, random);
    CodeChecks.assertStreams(spec, w, enough(spec, random));
  }

  /** Shapes at which a slice has only some rows, only some columns, or gives way to terms. */
  @Test
  void streamsALargeMatrixInPieces() {
    Arithmetic prime = Arithmetic.PRIME;
    Arithmetic binary = Arithmetic.BINARY;
    int[] symbols = {3, 1, 2};
    CodeChecks.assertStreams(new BlocksSpec(2, 4, 80), binary.random(150, 60_001, random), symbols);
    CodeChecks.assertStreams(new BlocksSpec(2, 4, 8), binary.random(3, 3_400_003, random), symbols);
    CodeChecks.assertStreams(new ReedSolomonSpec(2, 4), prime.random(19, 9001, random), symbols);
    Matrix wide = prime.random(5, 21_001, random);
    CodeChecks.assertStreams(new BlocksSpec(200, 201, 8), wide, new int[] {200});
    CodeChecks.assertStreams(
        new AccumulateSpec(211, 600, 7), prime.random(200, 21_001, random), range(200, 230));
    CodeChecks.assertStreams(new LtSpec(211, 600, 30, 0.01, 7), wide, range(0, 40));
    CodeChecks.assertStreams(
        new GeneratorSpec(Generators.dense(210, 220, 20, 2, random), 2), wide, range(0, 20));
  }

  @ParameterizedTest
  @MethodSource("codes")
  void aPlanOutlivesItsArgumentAndLaterPlans(CodeSpec spec, Arithmetic arithmetic) {
    Code code = spec.build(arithmetic);
    Matrix source = arithmetic.random(rows(spec), 3, random);
    int[] symbols = enough(spec, random);
    Matrix received = code.encode(source, symbols);
    DecodingPlan plan = code.plan(symbols).orElseThrow();
    Arrays.fill(symbols, 0);
    IntStream.range(0, 16)
        .parallel()
        .forEach(seed -> assertDecodes(code, source, enough(spec, new Random(seed))));
    assertThat(plan.apply(received)).isEqualTo(source);
  }

  @ParameterizedTest
  @MethodSource("codes")
  void refusesSymbolsAndShapesThatDoNotFit(CodeSpec spec, Arithmetic arithmetic) {
    Code code = spec.build(arithmetic);
    int[] all = range(0, spec.symbols());
    Matrix tooTall = arithmetic.zeros(spec.symbols() * spec.symbolRows() + 1, 1);
    assertThat(code.plan(range(1, spec.sourceSymbols()))).isEmpty();
    assertThatIllegalArgumentException().isThrownBy(() -> code.plan(new int[] {0, 0}));
    assertThatIllegalArgumentException().isThrownBy(() -> code.plan(new int[] {spec.symbols()}));
    assertThatIllegalArgumentException().isThrownBy(() -> code.encode(tooTall, all));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> code.plan(all).orElseThrow().apply(tooTall));
  }
}
