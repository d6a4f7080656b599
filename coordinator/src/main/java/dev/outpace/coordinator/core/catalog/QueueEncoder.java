package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import java.util.Arrays;

/** Reads out one node's coded rows in queue order, holding only a few. For one thread at a time. */
public final class QueueEncoder {
  /** A code builds tables for each call, so it is asked for many strips at once. */
  private static final int STRIPS_AT_ONCE = 16;

  private final Code code;
  private final Matrix w;
  private final int[] symbols;
  private final int symbolRows;
  private final int symbolsAtOnce;
  private Matrix encoded;
  private int nextSymbol;
  private int nextEncodedRow;
  private int remainingRows;

  QueueEncoder(Design design, Code code, Matrix w, int node) {
    this.code = code;
    this.w = w;
    this.symbols = Assignment.of(design).queue(node);
    this.symbolRows = design.code().symbolRows();
    int rowsAtOnce = STRIPS_AT_ONCE * Limits.stripRows(w.arithmetic(), w.cols());

    this.symbolsAtOnce =
        design.code().encodesAllAtOnce() ? symbols.length : Math.max(1, rowsAtOnce / symbolRows);
    this.encoded = w.arithmetic().zeros(0, w.cols());
    this.remainingRows = design.queueRows(node);
  }

  public boolean hasNext() {
    return remainingRows > 0;
  }

  /** Starts this many rows into the queue. Call it before anything is read. */
  public void skip(int rows) {
    nextSymbol = rows / symbolRows;
    remainingRows -= rows;
    if (rows % symbolRows > 0) {
      encodeMore();
      nextEncodedRow = rows % symbolRows;
    }
  }

  /** The next rows, as many as make a strip. */
  public Matrix nextStrip() {
    return next(Math.min(remainingRows, Limits.stripRows(w.arithmetic(), w.cols())));
  }

  Matrix next(int rows) {
    Matrix strip = w.arithmetic().zeros(rows, w.cols());
    for (int filled = 0; filled < rows; ) {
      if (nextEncodedRow == encoded.rows()) {
        encodeMore();
      }
      int count = Math.min(rows - filled, encoded.rows() - nextEncodedRow);
      strip.copyRows(filled, encoded, nextEncodedRow, count);
      filled += count;
      nextEncodedRow += count;
    }
    remainingRows -= rows;
    return strip;
  }

  private void encodeMore() {
    int end = Math.min(symbols.length, nextSymbol + symbolsAtOnce);
    encoded = code.encode(w, Arrays.copyOfRange(symbols, nextSymbol, end));
    nextSymbol = end;
    nextEncodedRow = 0;
  }
}
