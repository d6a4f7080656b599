package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Matrix;

/**
 * A matrix over a {@link Field} whose entry (i, j) is {@code rowScale[i] * colScale[j] *
 * table[rowKey[i] + colKey[j]]}: a scaled part of a Hankel matrix. Encoding, erasure filling and
 * syndromes all take this form when the code's points are powers of one element.
 *
 * <p>The entries are made a tile at a time and handed to the matrix kernels, so memory is linear in
 * the length of the code.
 */
final class HankelMatrix {
  private static final int TILE_ROWS = 256;
  private static final int TILE_COLS = 128;

  /** The most that a tile's share of a wide operand may take, unless one element is larger. */
  private static final long OPERAND_BYTES = 4 << 20;

  /** The keys and scales along one side. */
  @SuppressWarnings("ArrayRecordComponent")
  record Side(int[] keys, int[] scales) {
    int size() {
      return keys.length;
    }
  }

  /** A matrix of elements that is read in parts, so that it need never exist whole. */
  interface Operand {
    /** The elements from index {@code from} up to but not including {@code to}. */
    Matrix range(int from, int to);
  }

  private final Field field;
  private final int[] table;
  private final Side rows;
  private final Side cols;

  HankelMatrix(Field field, int[] table, Side rows, Side cols) {
    this.field = field;
    this.table = table;
    this.rows = rows;
    this.cols = cols;
  }

  /** The multiplications and additions in the product with one column. */
  long operations() {
    return 2L * rows.size() * cols.size();
  }

  /** The product with a matrix of elements. */
  Matrix times(Matrix elements) {
    int planes = field.planes();
    return times(
        (from, to) ->
            to - from == cols.size() ? elements : elements.rowRange(from * planes, to * planes),
        elements.arithmetic().zeros(rows.size() * planes, elements.cols()));
  }

  /** Adds the product with {@code operand} to {@code product}, and returns that. */
  Matrix times(Operand operand, Matrix product) {
    int planes = field.planes();
    long elementBytes = Math.max(1, product.arithmetic().byteSize(planes, product.cols()));
    int width = (int) Math.max(1, Math.min(TILE_COLS, OPERAND_BYTES / elementBytes));
    Matrix tile = product.arithmetic().zeros(0, 0);
    for (int left = 0; left < cols.size() && rows.size() > 0; left += width) {
      int[] entries = new int[Math.min(width, cols.size() - left)];
      Matrix part = operand.range(left, left + entries.length);
      for (int top = 0; top < rows.size(); top += TILE_ROWS) {
        int height = Math.min(TILE_ROWS, rows.size() - top);
        if (tile.rows() != height * planes || tile.cols() != part.rows()) {
          tile = product.arithmetic().zeros(height * planes, part.rows());
        }
        for (int row = 0; row < height; row++) {
          fill(entries, top + row, left);
          field.setFactors(tile, row, entries);
        }
        Matrix term = tile.times(part);
        for (int row = 0; row < term.rows(); row++) {
          product.addRow(top * planes + row, term, row);
        }
      }
    }
    return product;
  }

  private void fill(int[] entries, int row, int left) {
    int key = rows.keys[row];
    int scale = rows.scales[row];
    for (int i = 0; i < entries.length; i++) {
      int scaled = field.multiply(cols.scales[left + i], table[key + cols.keys[left + i]]);
      entries[i] = field.multiply(scale, scaled);
    }
  }
}
