package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import java.util.List;

/** Vectors, one to a row, in both their forms: for the checks, and for the nodes. */
record BatchVectors(Matrix matrix, Packed packed) {
  static long stackingNanos(List<BatchVectors> parts) {
    long bytes = 0;
    for (BatchVectors part : parts) {
      bytes += part.packed.getEntries().size();
    }
    return parts.size() == 1 ? 0 : BatchTasks.copyingNanos(2 * bytes);
  }

  /** X of a batch. A lone query's vectors go on as they came. */
  static BatchVectors stack(List<BatchVectors> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int rows = 0;
    for (BatchVectors part : parts) {
      rows += part.matrix.rows();
    }
    Matrix first = parts.get(0).matrix;
    Matrix x = first.arithmetic().zeros(rows, first.cols());
    int at = 0;
    for (BatchVectors part : parts) {
      x.copyRows(at, part.matrix, 0, part.matrix.rows());
      at += part.matrix.rows();
    }
    return new BatchVectors(x, Matrices.pack(x));
  }
}
