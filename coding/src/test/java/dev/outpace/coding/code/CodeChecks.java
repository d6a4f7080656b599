package dev.outpace.coding.code;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** What the tests of all codes share. */
public final class CodeChecks {
  private CodeChecks() {}

  public static int[] range(int from, int to) {
    return IntStream.range(from, to).toArray();
  }

  /** Distinct symbols in random order. */
  public static int[] sample(int symbols, int count, Random random) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, symbols).boxed().toList());
    Collections.shuffle(all, random);
    return all.stream().limit(count).mapToInt(Integer::intValue).toArray();
  }

  public static Matrix identity(Arithmetic arithmetic, int size) {
    Matrix identity = arithmetic.zeros(size, size);
    for (int i = 0; i < size; i++) {
      identity.set(i, i, 1);
    }
    return identity;
  }

  /** Decodes the symbols of {@code source}, which has no padding, and returns the plan. */
  public static DecodingPlan assertDecodes(Code code, Matrix source, int[] symbols) {
    Matrix received = code.encode(source, symbols);
    Matrix before = received.rowRange(0, received.rows());
    DecodingPlan plan = code.plan(symbols).orElseThrow();
    assertThat(plan.apply(received)).isEqualTo(source);
    assertThat(plan.applyTransposed(received.transpose())).isEqualTo(source.transpose());
    assertThat(received).isEqualTo(before);
    return plan;
  }

  /** Encodes from the bytes of W, and checks that the pieces add up to the coded rows. */
  public static void assertStreams(CodeSpec spec, Matrix w, int[] symbols) {
    Arithmetic arithmetic = w.arithmetic();
    Code code = spec.build(arithmetic);
    Matrix expected = code.encode(w, symbols);
    byte[] bytes = w.toBytes();
    RowSource.Bytes file = (offset, length) -> ByteBuffer.wrap(bytes, (int) offset, length);
    long[] entries = {0};
    Matrix coded = arithmetic.zeros(expected.rows(), w.cols());
    code.encode(
        RowSource.of(arithmetic, w.rows(), w.cols(), file),
        symbols,
        (row, col, piece) -> {
          Matrix rows = coded.rowRange(row, row + piece.rows());
          rows.copyColumns(col, piece, 0, piece.cols());
          coded.copyRows(row, rows, 0, piece.rows());
          entries[0] += (long) piece.rows() * piece.cols();
        });
    assertThat(coded).isEqualTo(expected);
    assertThat(entries[0]).isEqualTo((long) coded.rows() * coded.cols());
  }

  /** The rank by textbook Gaussian elimination, sharing nothing with the decoders. */
  public static int rank(Matrix matrix) {
    long order = matrix.arithmetic().order();
    List<long[]> rows = new ArrayList<>();
    for (int row = 0; row < matrix.rows(); row++) {
      int at = row;
      rows.add(IntStream.range(0, matrix.cols()).mapToLong(col -> matrix.get(at, col)).toArray());
    }
    for (int col = 0; col < matrix.cols(); col++) {
      int at = col;
      long[] pivot = rows.stream().filter(row -> row[at] != 0).findFirst().orElse(null);
      if (rows.remove(pivot)) {
        long inverse =
            BigInteger.valueOf(pivot[col]).modInverse(BigInteger.valueOf(order)).longValue();
        for (long[] row : rows) {
          long factor = row[col] * inverse % order;
          for (int i = col; factor != 0 && i < row.length; i++) {
            row[i] = Math.floorMod(row[i] - factor * pivot[i], order);
          }
        }
      }
    }
    return matrix.rows() - rows.size();
  }
}
