package dev.outpace.coordinator.storage;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.ModelSpec;

/** The size of a matrix of field elements that is on disk. */
record StoredShape(Arithmetic arithmetic, int rows, int cols) {
  /** That of a model's W. */
  static StoredShape of(ModelSpec spec) {
    Arithmetic arithmetic = Field.parse(spec.getField()).arithmetic();
    return new StoredShape(arithmetic, spec.getDesign().getRows(), spec.getCols());
  }

  long bytes() {
    return arithmetic.byteSize(rows, cols);
  }

  int stripRows() {
    return Limits.stripRows(arithmetic, cols);
  }
}
