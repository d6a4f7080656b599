package dev.outpace.coding.code.inactivation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix, row by row. Nobody changes the arrays.
 *
 * @param lists for each row, the columns of its non-zero entries, which are called its terms
 * @param weights beside each term, its entry as a residue modulo p; null if all entries are 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record SparseRows(int columns, Adjacency lists, int @Nullable [] weights) {
  int rows() {
    return lists.lists();
  }

  int degree(int row) {
    return lists.size(row);
  }

  /** The entry of the term at this place in the lists. */
  int weight(int at) {
    return weights == null ? 1 : weights[at];
  }

  /** Collects rows term by term. */
  static final class Builder {
    private final int columns;
    private int[] starts = new int[16];
    private int[] items = new int[16];
    private int @Nullable [] weights;
    private int rows;
    private int terms;

    /** Unless it is {@code weighted}, every entry must be 1. */
    Builder(int columns, boolean weighted) {
      this.columns = columns;
      this.weights = weighted ? new int[items.length] : null;
    }

    void add(int column, int weight) {
      if (terms == items.length) {
        items = Arrays.copyOf(items, 2 * terms);
        weights = weights == null ? null : Arrays.copyOf(weights, 2 * terms);
      }
      if (weights != null) {
        weights[terms] = weight;
      }
      items[terms++] = column;
    }

    boolean rowIsEmpty() {
      return terms == starts[rows];
    }

    void endRow() {
      if (++rows == starts.length) {
        starts = Arrays.copyOf(starts, 2 * rows);
      }
      starts[rows] = terms;
    }

    SparseRows build() {
      return new SparseRows(
          columns, new Adjacency(Arrays.copyOf(starts, rows + 1), items), weights);
    }
  }
}
