package dev.outpace.coding.code.accumulate;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.inactivation.SparseSystem;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts the source rows that arrived in order, and solves for the others, if there are any. */
final class Restoration {
  @SuppressWarnings("ArrayRecordComponent")
  private record Missing(int[] rows, Stretches stretches, SparseSystem system) {}

  private final int dimension;
  private final int[] symbols;
  private final @Nullable Missing missing;

  private Restoration(int dimension, int[] symbols, @Nullable Missing missing) {
    this.dimension = dimension;
    this.symbols = symbols.clone();
    this.missing = missing;
  }

  /** Null if these distinct symbols do not decode. */
  static @Nullable Restoration plan(CodeSpec spec, Chain chain, int[] symbols) {
    int dimension = spec.sourceSymbols();
    int[] places = new int[spec.symbols()];
    Arrays.fill(places, -1);
    int parity = 0;
    for (int place = 0; place < symbols.length; place++) {
      places[symbols[place]] = place;
      parity += symbols[place] < dimension ? 0 : 1;
    }
    int[] rows = new int[dimension - (symbols.length - parity)];
    if (rows.length == 0) {
      return new Restoration(dimension, symbols, null);
    }
    for (int row = 0, found = 0; row < dimension; row++) {
      if (places[row] < 0) {
        places[row] = ~found;
        rows[found++] = row;
      }
    }
    Stretches stretches = new Stretches(chain, places, rows.length, parity);
    SparseSystem system = SparseSystem.of(stretches.equations(), AccumulateSpec.MOST_INACTIVE);
    return system == null
        ? null
        : new Restoration(dimension, symbols, new Missing(rows, stretches, system));
  }

  /** Takes and gives a row for each vector. */
  PrimeMatrix apply(PrimeMatrix received) {
    PrimeMatrix source = received.scatterColumns(symbols, dimension);
    if (missing != null) {
      Matrix solved = missing.system().solve(missing.stretches().sums(received, source));
      int[] rows = missing.rows();
      for (int vector = 0; vector < source.rows(); vector++) {
        for (int i = 0; i < rows.length; i++) {
          source.set(vector, rows[i], solved.get(i, vector));
        }
      }
    }
    return source;
  }

  long planOperations() {
    return missing == null ? 0 : missing.stretches().length() + missing.system().planOperations();
  }

  long columnOperations() {
    return missing == null ? 0 : missing.stretches().length() + missing.system().columnOperations();
  }
}
