package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;

/**
 * Watches the rows of a table for the look of a sparse matrix that is listed as (row, column,
 * value). Such a table is a valid matrix of three columns too, so it is read as that, with a
 * notice.
 */
final class Triplets {
  /** Fewer rows have that look by chance too often. */
  private static final int FEWEST_ROWS = 4;

  private final Order byRows = new Order();
  private final Order byColumns = new Order();
  private boolean positions = true;
  private boolean pastBits;
  private boolean fractions;
  private int rows;

  /** Whether pairs rise, as the positions of a sorted list do, with several in some line. */
  private static final class Order {
    private double line = -1;
    private double place;
    private boolean rising = true;
    private boolean sharedLine;

    void add(double nextLine, double nextPlace) {
      rising &= nextLine > line || (nextLine == line && nextPlace > place);
      sharedLine |= nextLine == line;
      line = nextLine;
      place = nextPlace;
    }

    boolean holds() {
      return rising && sharedLine;
    }
  }

  void add(double[] row) {
    positions = positions && row.length == 3 && isPosition(row[0]) && isPosition(row[1]);
    if (!positions) {
      return;
    }
    pastBits |= Math.max(row[0], row[1]) > 1;
    fractions |= row[2] != Math.rint(row[2]);
    // The first row may give the shape, as it does in Matrix Market.
    if (rows++ > 0) {
      byRows.add(row[0], row[1]);
      byColumns.add(row[1], row[0]);
    }
  }

  private static boolean isPosition(double value) {
    return value >= 0 && value == Math.rint(value);
  }

  /** Says nothing to a user who has said what the first columns are. */
  void notice(Input input) {
    boolean vouched = input.options.rowNames() != null || input.options.indexColumns() != null;
    boolean listed = fractions || byRows.holds() || byColumns.holds();
    if (positions && pastBits && listed && rows >= FEWEST_ROWS && !vouched) {
      input.notice(
          "read a matrix of 3 columns, though it looks like (row, column, value) entries; if it is, start it with the lines '%%MatrixMarket matrix coordinate real general' and 'ROWS COLUMNS ENTRIES', and count from 1; if not, give "
              + input.options.flag("index-columns", "0"));
    }
  }
}
