package dev.outpace.client.files.input;

import dev.outpace.client.MatrixSource.RowVisitor;
import java.io.IOException;

/** Streams the rows of an opened file, any number of times and to several threads at once. */
public interface Rows {
  void read(RowVisitor visitor) throws IOException;

  /** Gives each row's values, for a caller that needs neither their places nor the zeros. */
  default void readValues(RowVisitor visitor) throws IOException {
    read(visitor);
  }

  /** Gives only the non-zero entries. A format that lists them need not look at the zeros. */
  default void readNonZeros(SparseRowVisitor visitor) throws IOException {
    read(new ZeroFilter(visitor));
  }
}
