package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Spelling;
import java.util.List;

/**
 * Decides whether a cell such as 011010 is a number or a row of bits. The first rule that applies
 * decides.
 */
enum BitRule {
  /** One column of bits, all of one length, that starts with 0 or is too long to be a number. */
  ROWS_OF_BITS,
  /** One column of bits that would also do as numbers, such as 110 and 101. */
  BITS_OR_NUMBERS,
  /** Bits in several columns or of several lengths, some with a 0 in front. */
  GROUPS_OF_BITS,
  /** One column of other digits, some with a 0 in front, such as 0120. */
  ROWS_OF_DIGITS,
  /** Anything else. */
  NUMBERS;

  /** A whole number with more digits is past 2^53. */
  private static final int MOST_DIGITS = 16;

  /**
   * The rule for a table's sampled values.
   *
   * @param firstCell the column of the first value
   */
  static BitRule deciding(Grid body, int firstCell) {
    List<String> cells =
        body.cellsFrom(firstCell).map(Spelling::normalize).filter(c -> !c.isEmpty()).toList();
    if (cells.isEmpty() || !allDigits(cells, '9')) {
      return NUMBERS;
    }
    boolean oneColumn = body.width() - firstCell == 1;
    boolean padded = cells.stream().anyMatch(cell -> cell.length() > 1 && cell.startsWith("0"));
    if (!allDigits(cells, '1')) {
      return oneColumn && padded ? ROWS_OF_DIGITS : NUMBERS;
    }
    int length = cells.get(0).length();
    if (oneColumn && length > 1 && cells.stream().allMatch(cell -> cell.length() == length)) {
      return padded || length > MOST_DIGITS ? ROWS_OF_BITS : BITS_OR_NUMBERS;
    }
    if (padded) {
      return GROUPS_OF_BITS;
    }
    // A spreadsheet drops the zeros in front, which leaves rows of several lengths.
    return oneColumn && cells.stream().anyMatch(c -> c.length() > 3 && c.lastIndexOf('1') > 0)
        ? BITS_OR_NUMBERS
        : NUMBERS;
  }

  private static boolean allDigits(List<String> cells, char highest) {
    return cells.stream().allMatch(cell -> cell.chars().allMatch(c -> c >= '0' && c <= highest));
  }
}
