package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.INT_PAD;
import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Multiplies each panel over GF(p) in ints where that is sure to be exact, and else in doubles. */
final class PrimeMultiplication implements Multiplication {
  private final Loops loops;
  private final PrimePanel[] panels;
  private final int rows;
  private final PrimeMatrix x;
  private final RowNorms norms;

  // Each is prepared for the first panel that needs it.
  private @Nullable NarrowProducts narrow;
  private @Nullable WideProducts wide;
  private @Nullable WideProducts widening;

  PrimeMultiplication(Loops loops, PrimePanel[] panels, int rows, PrimeMatrix x) {
    this.loops = loops;
    this.panels = panels;
    this.rows = rows;
    this.x = x;
    RowNorms largest = RowNorms.ZERO;
    for (int user = 0; user < x.rows; user++) {
      largest = largest.with(x, user);
    }
    this.norms = largest;
  }

  @Override
  public Matrix rows(int from, int to, BooleanSupplier goOn) {
    Objects.checkFromToIndex(from, to, rows);
    PrimeMatrix result = new PrimeMatrix(x.rows, to - from);
    int[] intSums = NarrowProducts.scratch(x.rows);
    double[] sums = new double[Loops.TILE_SUMS + 1];
    int[] widened = null;
    for (int row = from, count; row < to; row += count) {
      if (row > from && !goOn.getAsBoolean()) {
        return result.columnRange(0, row - from);
      }
      int first = row % PRIME_ROWS;
      count = Math.min(PRIME_ROWS - first, to - row);
      int[] lines = panels[row / PRIME_ROWS].lines();
      RowNorms small = panels[row / PRIME_ROWS].norms();
      int[] following = panels[Math.min(row / PRIME_ROWS + 1, panels.length - 1)].lines();
      int[] next = following.length == lines.length ? following : lines;
      if (small == null) {
        wide().multiply(lines, next, first, count, result, row - from, sums);
      } else if (small.productsFitAnInt(norms)) {
        narrow().multiply(lines, next, first, count, result, row - from, intSums);
      } else {
        widened = widened == null ? new int[2 * lines.length - INT_PAD] : widened;
        WideProducts products = widening();
        loops.widen(lines, products.offset(), widened);
        products.multiply(widened, widened, first, count, result, row - from, sums);
      }
    }
    return result;
  }

  private synchronized NarrowProducts narrow() {
    if (narrow == null) {
      narrow = new NarrowProducts(loops, x);
    }
    return narrow;
  }

  private synchronized WideProducts wide() {
    if (wide == null) {
      wide = new WideProducts(loops, x, 0);
    }
    return wide;
  }

  private synchronized WideProducts widening() {
    if (widening == null) {
      int magnitudes = 1;
      for (PrimePanel panel : panels) {
        RowNorms small = panel.norms();
        magnitudes |= small == null ? 0 : small.magnitudes();
      }
      widening = new WideProducts(loops, x, magnitudes);
    }
    return widening;
  }
}
