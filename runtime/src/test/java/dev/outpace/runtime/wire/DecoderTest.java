package dev.outpace.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Run;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DecoderTest {
  private static final Arithmetic PRIME = Arithmetic.PRIME;
  private static final Design MDS = onTwoNodes(new ReedSolomonSpec(4, 8), 60);
  private static final List<Run> RUNS = List.of(new Run(0, 0, 1), new Run(1, 0, 3));

  private static Design onTwoNodes(CodeSpec code, int rows) {
    int needed = code.sourceSymbols();
    CyclicLayout halves = new CyclicLayout(code.symbols() / 2);
    return new Design("test", rows, 2, code, halves, new CountsRule(needed, needed, true), null);
  }

  @Test
  void dropsThePaddingAndTellsWhatRan() {
    Decoder decoder = new Decoder(MDS, PRIME);
    Matrix y = PRIME.random(MDS.rows(), 3, new Random(1));
    Matrix products = decoder.code().encode(y, Assignment.of(MDS).symbols(RUNS)).transpose();

    assertThat(decoder.solve(Decoder.pack(RUNS, products)))
        .contains(new Decoder.Decoded(y.transpose(), "berlekamp-massey"));
  }

  @ParameterizedTest
  @EnumSource(Arithmetic.class)
  void withoutItsTablesAnLtCodeEncodesTheSameAndCountsThemWhenItDecodes(Arithmetic arithmetic) {
    Design lt = onTwoNodes(new LtSpec(3000, 9000, 100, 0.01, 1), 3000);
    Decoder full = new Decoder(lt, arithmetic);
    Decoder lean = new Decoder(lt, arithmetic, 0);
    Matrix w = arithmetic.random(2990, 5, new Random(1));
    int[] symbols = IntStream.range(0, 9000).map(place -> place * 7 % 9000).toArray();

    Matrix coded = arithmetic.zeros(symbols.length, w.cols());
    lean.encoder()
        .encode(w, symbols, (row, col, piece) -> coded.copyRows(row, piece, 0, piece.rows()));

    assertThat(coded).isEqualTo(full.code().encode(w, symbols));
    List<Run> runs = List.of(new Run(0, 0, 4000));
    assertThat(lean.keptBytes()).isZero();
    assertThat(lean.workingBytes(runs, 1)).isEqualTo(full.workingBytes(runs, 1) + full.keptBytes());
    assertThat(lean.decodable(runs)).isTrue();
  }

  @Test
  void theEstimateOfARankTestIncludesInactivation() {
    Design lt = onTwoNodes(new LtSpec(10_000, 30_000, 220, 0.01, 1), 10_000);
    Decoder decoder = new Decoder(lt, PRIME);
    List<Run> tight = List.of(new Run(0, 0, 10_005));
    List<Run> ample = List.of(new Run(0, 0, 12_000));

    assertThat(decoder.planNanos(tight)).isGreaterThan(10 * decoder.planNanos(ample));
    assertThat(decoder.workingBytes(1))
        .isGreaterThanOrEqualTo(decoder.workingBytes(tight, 1))
        .isGreaterThan(10 * decoder.workingBytes(ample, 1));
  }
}
