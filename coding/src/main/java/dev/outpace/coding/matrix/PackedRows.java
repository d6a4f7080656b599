package dev.outpace.coding.matrix;

import java.nio.ByteOrder;
import java.util.Objects;

/** A matrix in the layout of {@link Matrix#toBytes}, read where it lies. */
record PackedRows(Arithmetic arithmetic, int rows, int cols, Bytes bytes) implements RowSource {
  @Override
  public void read(int row, int count, int col, Matrix into, int intoRow) {
    Objects.checkFromIndexSize(row, count, rows);
    Objects.checkFromIndexSize(col, into.cols, cols);
    // Whole rows lie end to end, and are fetched together.
    int together = into.cols == cols ? count : 1;
    for (int done = 0; done < count; done += together) {
      long first = (long) (row + done) * cols + col;
      if (into instanceof PrimeMatrix residues) {
        readResidues(first, together, residues, intoRow + done);
      } else {
        readBits(first, together, (BitMatrix) into, intoRow + done);
      }
    }
  }

  private void readResidues(long first, int count, PrimeMatrix into, int intoRow) {
    int entries = count * into.cols;
    bytes
        .slice(Integer.BYTES * first, Math.multiplyExact(Integer.BYTES, entries))
        .duplicate()
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .get(into.values(), intoRow * into.cols, entries);
  }

  private void readBits(long first, int count, BitMatrix into, int intoRow) {
    long skipped = first % Byte.SIZE;
    int length = Math.toIntExact((skipped + (long) count * into.cols + 7) / Byte.SIZE);
    long[] words = Bits.fromBytes(bytes.slice(first / Byte.SIZE, length));
    for (int i = 0; i < count; i++) {
      long start = (long) Long.SIZE * (intoRow + i) * into.stride();
      Bits.copy(words, skipped + (long) i * into.cols, into.words(), start, into.cols);
    }
  }
}
