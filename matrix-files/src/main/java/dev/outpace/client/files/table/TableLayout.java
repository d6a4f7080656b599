package dev.outpace.client.files.table;

/**
 * Where the numbers of a table are.
 *
 * @param firstLine the line of the first row of numbers
 * @param margin how many empty columns come first
 * @param named whether a column of row names follows those
 * @param width the cells in a row, those two kinds included
 */
record TableLayout(char delimiter, long firstLine, int margin, boolean named, int width) {
  /** The cell that holds a row's first number. */
  int firstCell() {
    return margin + (named ? 1 : 0);
  }

  int cols() {
    return width - firstCell();
  }
}
