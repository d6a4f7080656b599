package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;

/**
 * Multiplies rows of a sparse matrix by W, whose blocks it reads where they lie. The work of a call
 * follows the terms of the symbols asked for, so a few at a time cost no more than their share.
 *
 * @param symbolRows the rows of W in a block; those past its end count as zero
 */
record SparseEncoder(SparseRows matrix, int symbolRows) {
  /** Copying W into strips pays once each of its blocks is used about this often. */
  private static final int LEAST_USES = 3;

  /** Narrower blocks would not fill the SIMD loops of a strip. */
  private static final int LEAST_STRIP_WIDTH = 64;

  /** The residues whose sums stay in the first cache while all terms are added. */
  private static final int STRETCH = 1024;

  /** Writes the symbols into {@code coded}, which is zero. */
  void encode(Matrix coded, Matrix source, int[] symbols) {
    long terms = Arrays.stream(symbols).mapToLong(matrix::degree).sum();
    if (source instanceof PrimeMatrix residues
        && (long) symbolRows * source.cols() >= LEAST_STRIP_WIDTH
        && terms >= (long) LEAST_USES * matrix.columns()) {
      encodeInStrips(((PrimeMatrix) coded).values(), residues, symbols);
      return;
    }
    for (int place = 0; place < symbols.length; place++) {
      if (hasOnlyOnes(symbols[place])) {
        addBlocks(coded, place, source, symbols[place]);
      } else {
        combineBlocks(((PrimeMatrix) coded).values(), place, (PrimeMatrix) source, symbols[place]);
      }
    }
  }

  private boolean hasOnlyOnes(int symbol) {
    int[] starts = matrix.lists().starts;
    int[] weights = matrix.weights();
    return weights == null
        || Arrays.stream(weights, starts[symbol], starts[symbol + 1]).allMatch(each -> each == 1);
  }

  private void addBlocks(Matrix coded, int place, Matrix source, int symbol) {
    Adjacency lists = matrix.lists();
    for (int at = lists.starts[symbol]; at < lists.starts[symbol + 1]; at++) {
      int first = lists.items[at] * symbolRows;
      for (int row = 0; row < Math.min(symbolRows, source.rows() - first); row++) {
        coded.addRow(place * symbolRows + row, source, first + row);
      }
    }
  }

  /** The rows of a block lie end to end, so a block is one run of {@code length} residues. */
  private void combineBlocks(int[] coded, int place, PrimeMatrix source, int symbol) {
    Adjacency lists = matrix.lists();
    int[] values = source.values();
    int length = symbolRows * source.cols();
    long[] sums = new long[Math.min(STRETCH, length)];
    for (int left = 0; left < length; left += STRETCH) {
      int count = Math.min(STRETCH, length - left);
      Arrays.fill(sums, 0);
      for (int at = lists.starts[symbol]; at < lists.starts[symbol + 1]; at++) {
        int from = (int) Math.min(values.length, (long) lists.items[at] * length + left);
        addMultiple(sums, values, from, Math.min(count, values.length - from), matrix.weight(at));
      }
      for (int i = 0; i < count; i++) {
        coded[place * length + left + i] = PrimeMatrix.residue(sums[i]);
      }
    }
  }

  private static void addMultiple(long[] sums, int[] values, int from, int count, long weight) {
    for (int i = 0; i < count; i++) {
      // 2^31 is 1 modulo p, so a product's high bits fold on to its low ones.
      long product = weight * values[from + i];
      sums[i] += (product & PrimeMatrix.MODULUS) + (product >>> 31);
    }
  }

  private void encodeInStrips(int[] coded, PrimeMatrix source, int[] symbols) {
    int[] values = source.values();
    int length = symbolRows * source.cols();
    int blocks = matrix.columns();
    // One row more than W has blocks takes each sum in turn.
    ResidueStrip strip = ResidueStrip.of(blocks + 1, length, matrix);
    for (int left = 0; left < length; left += strip.width) {
      int count = Math.min(strip.width, length - left);
      for (int block = 0; block < blocks; block++) {
        int from = (int) Math.min(values.length, (long) block * length + left);
        strip.load(block, values, from, Math.min(count, values.length - from));
      }
      for (int place = 0; place < symbols.length; place++) {
        strip.setSum(blocks, matrix, symbols[place]);
        strip.store(blocks, coded, place * length + left, count);
      }
    }
  }
}
