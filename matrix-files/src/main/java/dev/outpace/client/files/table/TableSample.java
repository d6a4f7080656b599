package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Misfit;
import dev.outpace.client.files.text.Spelling;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The first rows of a table, split at the delimiter that makes most sense of them. */
record TableSample(char delimiter, boolean declared, List<Cells> rows) {
  private static final int MOST_LINES = 100;
  private static final int FEWEST_LINES = 4;
  private static final int MOST_CHARS = 1 << 18;

  /** On a tie the earlier wins: a comma may be a decimal mark, and a space may be padding. */
  private static final String DELIMITERS = "\t;|, ";

  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([\t;|, ])\"?");

  static TableSample of(Input input, Text text) throws IOException {
    List<TableLines.Line> lines = new ArrayList<>();
    Character given = input.options.delimiter();
    try (TableLines all = new TableLines(input, text)) {
      long chars = 0;
      for (TableLines.Line line;
          lines.size() < (chars < MOST_CHARS ? MOST_LINES : FEWEST_LINES)
              && (line = all.next()) != null; ) {
        Matcher hint = EXCEL_HINT.matcher(line.text());
        if (lines.isEmpty() && hint.matches()) {
          given = given != null ? given : Character.valueOf(hint.group(1).charAt(0));
        } else if (!line.isComment()) {
          line =
              input.options.trace()
                  ? line.with(TimeUnits.stripped(TimeUnits.joined(line.text())))
                  : line;
          if (mayBeMisfit(input.options)) {
            Misfit.refuseIn(input, line.number(), line.text());
          }
          lines.add(line);
          chars += line.text().length();
        }
      }
    }
    char delimiter =
        given != null ? given : detect(lines, Boolean.TRUE.equals(input.options.decimalComma()));
    List<Cells> rows =
        lines.stream().map(line -> line.cells(delimiter)).filter(row -> row.size() > 0).toList();
    return new TableSample(delimiter, given != null, rows);
  }

  /** A header or row names that the user vouches for may be anything, such as "[0, 5)". */
  private static boolean mayBeMisfit(ReadSettings options) {
    return !Boolean.TRUE.equals(options.header())
        && !Boolean.TRUE.equals(options.rowNames())
        && options.indexColumns() == null;
  }

  private static char detect(List<TableLines.Line> lines, boolean decimalComma) {
    char forOneColumn = decimalComma ? ';' : ',';
    char best = forOneColumn;
    double most = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      char delimiter = DELIMITERS.charAt(i);
      double score = 0;
      for (TableLines.Line line : lines) {
        score += score(line.cells(delimiter), delimiter == forOneColumn);
      }
      if (score > most) {
        best = delimiter;
        most = score;
      }
    }
    return best;
  }

  /** 1 for a line of values, less if a name comes first, and little if there is other text. */
  private static double score(Cells row, boolean mayBeOneColumn) {
    if (row.size() == 0) {
      return 0;
    }
    if (row.written() == 1) {
      return mayBeOneColumn && Spelling.isValue(row.get(0)) && !row.get(0).contains(" ") ? 1 : 0;
    }
    List<String> rest = row.sample(1);
    long values = rest.stream().filter(Spelling::isValue).count();
    if (values < rest.size()) {
      return 0.25 * (double) values / rest.size();
    }
    return Spelling.isValue(row.get(0)) ? 1 : rest.isEmpty() ? 0 : 0.75;
  }
}
