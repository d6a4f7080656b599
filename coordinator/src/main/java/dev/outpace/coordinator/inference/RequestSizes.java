package dev.outpace.coordinator.inference;

import dev.outpace.coding.elements.NumberType;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.runtime.Limits;

/**
 * What the plain numbers of a model's requests take on the coordinator's heap.
 *
 * @param storedRows the products of a lane; a fine tolerance stores several rows for each of W
 */
record RequestSizes(Field field, int rows, int cols, int storedRows) {
  /** For a number of the one vector that is being split or combined. */
  private static final long WORKING_BYTES = 32;

  static RequestSizes of(Scaling scaling) {
    return new RequestSizes(scaling.field(), scaling.rows(), scaling.cols(), scaling.storedRows());
  }

  NumberType answerType() {
    return switch (field) {
      case GF2 -> NumberType.BIT;
      case INT -> NumberType.INT64;
      case REAL -> NumberType.FLOAT64;
    };
  }

  /** Whether a vector of this type is its own lane, and so is never held as doubles. */
  boolean isLane(NumberType x) {
    return field == Field.GF2 && x == NumberType.BIT;
  }

  /** What a request takes whatever its width. */
  long workingBytes(NumberType x) {
    return (isLane(x) ? 0 : WORKING_BYTES * cols) + (long) Double.BYTES * rows;
  }

  /** A lane, apart and stacked, and its products. */
  long laneBytes() {
    return field.arithmetic().byteSize(1, 2L * cols + storedRows);
  }

  long answerBytes() {
    return answerType().rowBytes(rows);
  }

  /** A vector in the widest type that a client may choose. */
  long vectorBytes() {
    return NumberType.FLOAT64.rowBytes(cols);
  }

  /** The most vectors in a request, however much memory is free. */
  int mostVectors() {
    return (int) Math.max(1, Math.min(Limits.BATCH_VECTORS, Limits.BATCH_BYTES / answerBytes()));
  }
}
