package dev.outpace.client;

import java.io.IOException;

/** A matrix that can be read row by row, any number of times, without being held in memory. */
public interface MatrixSource {
  int rows();

  int cols();

  /** Gives the rows to the visitor, from the first on, until it returns false. */
  void read(RowVisitor visitor) throws IOException;

  /** Receives the rows of a matrix. */
  @FunctionalInterface
  interface RowVisitor {
    /**
     * Takes one row. The array may be reused for the next.
     *
     * @return whether to go on
     */
    boolean visit(int row, double[] values) throws IOException;
  }
}
