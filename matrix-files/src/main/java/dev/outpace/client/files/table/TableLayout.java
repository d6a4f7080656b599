package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;

/**
 * Where the numbers of a table are.
 *
 * @param firstLine the line of the first row of numbers
 * @param margin how many empty columns come first
 * @param firstCell the cell that holds a row's first number; index columns lie before it
 * @param nameCell the index column that names the rows, or -1
 * @param width the cells in a row, of all three kinds
 * @param bits how many bits a row has if each digit is a value, or else 0
 */
record TableLayout(
    char delimiter, long firstLine, int margin, int firstCell, int nameCell, int width, int bits) {
  boolean named() {
    return nameCell >= 0;
  }

  int cols() {
    return bits > 0 ? bits : width - firstCell;
  }

  /** A row's values as one run of digits. */
  static String digits(Cells row, int firstCell) {
    StringBuilder digits = new StringBuilder();
    for (int cell = firstCell; cell < row.size(); cell++) {
      digits.append(Spelling.normalize(row.get(cell)));
    }
    return digits.toString();
  }
}
