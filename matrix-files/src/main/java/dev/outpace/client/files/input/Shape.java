package dev.outpace.client.files.input;

import dev.outpace.runtime.Limits;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The size of a matrix that is within the limits. */
public record Shape(int rows, int cols, boolean oneDimensional) {
  /** No model holds more values, even at a bit each. */
  static final long MOST_VALUES = Limits.MODEL_BYTES * Byte.SIZE;

  public static Shape of(Input input, long... sizes) {
    String shown = Arrays.stream(sizes).mapToObj(Long::toString).collect(Collectors.joining(" x "));
    if (sizes.length == 0) {
      throw input.refuse("holds one number without a shape; save it as a 1 x 1 matrix");
    }
    if (sizes.length > 2) {
      throw input.refuse(
          "holds a %d-D array (%s); reshape it to a matrix or a vector",
          sizes.length, Input.shorten(shown));
    }
    long rows = sizes[0];
    long cols = sizes.length == 2 ? sizes[1] : 1;
    if (rows < 1 || cols < 1) {
      throw input.refuse("holds an empty array (%s); give at least one row and one column", shown);
    }
    if (rows > Limits.DIMENSION || cols > Limits.DIMENSION || rows * cols > MOST_VALUES) {
      throw input.refuse(
          "claims %s values, past the limit of %d rows or columns and %d values; split the matrix",
          shown, Limits.DIMENSION, MOST_VALUES);
    }
    return new Shape((int) rows, (int) cols, sizes.length == 1);
  }

  public long values() {
    return (long) rows * cols;
  }
}
