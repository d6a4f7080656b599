package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.SparseRowVisitor;
import java.io.IOException;

/** Reads a matrix without its zeros. Internal: not part of the Java API. */
public final class NonZeros {
  private NonZeros() {}

  /**
   * Visits every row in order. A coordinate Matrix Market file or a SciPy sparse archive costs time
   * and memory only for its rows and non-zero entries; any other source is scanned.
   */
  public static void read(MatrixSource matrix, SparseRowVisitor visitor) throws IOException {
    rows(matrix).readNonZeros(visitor);
  }

  /**
   * Visits the values of every row, in no particular places, and without the zeros of such a file.
   */
  public static void readValues(MatrixSource matrix, MatrixSource.RowVisitor visitor)
      throws IOException {
    rows(matrix).readValues(visitor);
  }

  private static Rows rows(MatrixSource matrix) {
    return matrix instanceof MatrixFile file ? file.source() : matrix::read;
  }
}
