package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import java.util.List;
import java.util.regex.Pattern;

/** Decides whether commas separate values or decimals. The first rule that applies decides. */
enum CommaRule {
  /** "cat", a tab, then 1,5 or 100,200: one value, or a list. It is refused. */
  NAME_AND_LIST,
  /** Lines such as 1,5, among which is 0,05 or a line without a comma. It is refused. */
  DECIMALS_OR_COLUMNS,
  /** Only lines such as 1,5. They are read as two columns, and a notice names the flag. */
  TWO_COLUMNS,
  /** Anything else. */
  NO_DOUBT;

  private static final Pattern PAIR = Pattern.compile("-?\\d++(?:,\\d++)?");
  private static final Pattern LIST = Pattern.compile("-?\\d++(?:,\\d++)++");

  /**
   * The rule for a table of which the user gave neither the delimiter nor the decimal mark.
   *
   * @param headed whether a header has a cell for each column
   */
  static CommaRule deciding(Grid body, boolean headed) {
    List<Cells> rows = body.rows();
    if (Character.isWhitespace(body.delimiter())
        && body.width() == 2
        && rows.stream()
            .allMatch(row -> !row.get(0).contains(",") && LIST.matcher(row.get(1)).matches())) {
      return NAME_AND_LIST;
    }
    if (headed || !rows.stream().allMatch(row -> PAIR.matcher(row.raw.strip()).matches())) {
      return NO_DOUBT;
    }
    if (rows.stream().anyMatch(row -> hintsAtDecimals(row, body.width()))) {
      return DECIMALS_OR_COLUMNS;
    }
    return rows.stream().map(row -> row.get(1)).anyMatch(cell -> !"01".contains(cell))
        ? TWO_COLUMNS
        : NO_DOUBT;
  }

  static boolean hintsAtDecimals(Cells row, int width) {
    return row.size() != width
        || (row.get(1).length() > 1 && row.get(1).startsWith("0"))
        || (width == 2 && row.get(0).equals("-0"));
  }
}
