package dev.outpace.coding.matrix;

/** Takes a matrix piece by piece, in any order. */
public interface RowSink {
  /**
   * Takes the piece that starts at ({@code row}, {@code col}). Over GF(2), {@code col} is a
   * multiple of 64. The sink must neither change the piece nor keep it.
   */
  void write(int row, int col, Matrix piece);
}
