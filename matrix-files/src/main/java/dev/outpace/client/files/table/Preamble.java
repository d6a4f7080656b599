package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of text above a table's numbers.
 *
 * @param header the last of them, if it has a cell for each column
 * @param body the rows below them
 */
record Preamble(List<Cells> titles, @Nullable Cells header, Grid body) {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,;|=\"]++");

  static Preamble of(Grid all) {
    int start = 0;
    while (!startsBody(all, all.rows().get(start))) {
      start++;
    }
    Grid body = all.from(start);
    return start > 0 && fitsAsHeader(all.rows().get(start - 1), body)
        ? new Preamble(all.rows().subList(0, start - 1), all.rows().get(start - 1), body)
        : new Preamble(all.rows().subList(0, start), null, body);
  }

  /** Whether a row is past the title. One that may be a damaged row of numbers is. */
  private static boolean startsBody(Grid all, Cells row) {
    if (row.size() == all.width()) {
      return Grid.hasValue(row)
          || row.sample(all.margin()).stream().allMatch(Spelling::resemblesNumber);
    }
    return isMostlyNumbers(row)
        || (Grid.hasValue(row)
            && (Spelling.isValue(row.get(Grid.leadingEmpties(row)))
                || (Grid.allValues(row, all.margin() + 1) && all.startsWithText())));
  }

  /** "W 1 2 3" and "1;2;3" are no titles, whatever separates the values of the other rows. */
  private static boolean isMostlyNumbers(Cells row) {
    List<String> words =
        BETWEEN_WORDS.splitAsStream(row.raw).filter(word -> !word.isEmpty()).limit(256).toList();
    return Grid.most(words, Spelling::isNumber);
  }

  private static boolean fitsAsHeader(Cells row, Grid body) {
    if (row.size() >= body.width()) {
      return row.size() <= body.first().written() || row.size() == body.width();
    }
    // R leaves out the header's cell above the row names; a short title can look the same.
    return row.size() == body.width() - 1
        && (!body.couldBeProse(row)
            || body.startsWithText()
            || Grid.counts(body.column(body.margin()))
            || body.quotesOnlyNames());
  }
}
