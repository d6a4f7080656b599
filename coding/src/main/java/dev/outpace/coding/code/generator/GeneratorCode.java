package dev.outpace.coding.code.generator;

import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.lt.Tableau;
import dev.outpace.coding.code.reedsolomon.PrimeField;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import org.jspecify.annotations.Nullable;

/** The encoder and decoder of a {@link GeneratorSpec}, by dense elimination. */
public final class GeneratorCode extends CheckedCode {
  private final Generator generator;

  GeneratorCode(GeneratorSpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic);
    this.generator = spec.generator();
  }

  /** The rank of the generator's rows with these distinct numbers. */
  public int rank(int[] symbols) {
    Matrix rows = dense(symbols);
    PrimeField field = PrimeField.INSTANCE;
    int rank = 0;
    for (int row = 0; row < rows.rows(); row++) {
      int pivot = 0;
      while (pivot < rows.cols() && rows.get(row, pivot) == 0) {
        pivot++;
      }
      if (pivot == rows.cols()) {
        continue;
      }
      rank++;
      int inverse = field.inverse(rows.get(row, pivot));
      for (int below = row + 1; below < rows.rows(); below++) {
        int factor = field.multiply(rows.get(below, pivot), inverse);
        if (factor == 1) {
          rows.subtractRow(below, rows, row);
        }
        for (int col = pivot; factor > 1 && col < rows.cols(); col++) {
          int term = field.multiply(factor, rows.get(row, col));
          rows.set(below, col, field.subtract(rows.get(below, col), term));
        }
      }
    }
    return rank;
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    Matrix padded = arithmetic.zeros(spec.sourceSymbols() * spec.symbolRows(), source.cols());
    padded.copyRows(0, source, 0, source.rows());
    coded.add(times(dense(symbols), padded));
  }

  @Override
  protected @Nullable DecodingPlan planFor(int[] symbols) {
    Tableau.Solution solution = Tableau.invert(dense(symbols));
    if (solution == null) {
      return null;
    }
    int rows = spec.symbolRows();
    long m = spec.sourceSymbols();
    return planOf(
        "elimination",
        symbols.length,
        received -> {
          Matrix chosen = arithmetic.zeros(spec.sourceSymbols() * rows, received.cols());
          for (int i = 0; i < solution.rows().length; i++) {
            chosen.copyRows(i * rows, received, solution.rows()[i] * rows, rows);
          }
          return times(solution.inverse(), chosen);
        },
        2 * m * m * symbols.length,
        2 * m * m * rows);
  }

  private Matrix times(Matrix factors, Matrix blocks) {
    int rows = spec.symbolRows();
    return factors
        .times(blocks.reshape(factors.cols(), rows * blocks.cols()))
        .reshape(factors.rows() * rows, blocks.cols());
  }

  private Matrix dense(int[] symbols) {
    Matrix rows = arithmetic.zeros(symbols.length, generator.columns());
    for (int i = 0; i < symbols.length; i++) {
      for (int at = generator.starts[symbols[i]]; at < generator.starts[symbols[i] + 1]; at++) {
        rows.set(i, generator.indices[at], PrimeMatrix.residue(generator.values[at]));
      }
    }
    return rows;
  }
}
