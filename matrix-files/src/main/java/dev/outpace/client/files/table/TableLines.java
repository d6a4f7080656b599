package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over the lines of a table that are not blank. A quoted cell may span several. */
final class TableLines implements Closeable {
  private static final int MOST_JOINED = 8;
  private static final Pattern OPEN_QUOTE = Pattern.compile("(?:^|[,;\\t|]) *+\"[^\"]*+$");

  /** Spreadsheet errors such as #N/A are values, and # alone in a cell heads a column. */
  private static final Pattern COMMENT =
      Pattern.compile("#(?![,;]|N/A|[A-Z/0]++[!?])|%(?![,;])|//|```");

  private static final Pattern END_COMMENT = Pattern.compile("(?<=[\\d.\"])[ \\t]++#[^\"]*+$");

  record Line(long number, String text) {
    boolean isComment() {
      return COMMENT.matcher(Text.trim(text)).lookingAt();
    }

    Line with(String other) {
      return new Line(number, other);
    }

    /** The cells, up to a comment that follows the last of them. */
    Cells cells(char delimiter) {
      String kept = text.indexOf('#') < 0 ? text : END_COMMENT.matcher(text).replaceFirst("");
      return new Cells(number, kept, delimiter);
    }
  }

  private final Text.Lines lines;
  private final int skipped;
  private long blanks;
  private final List<Line> ahead = new ArrayList<>();

  TableLines(Input input, Text text) throws IOException {
    this.lines = text.lines();
    this.skipped = input.options.skipLines();
  }

  @Nullable Line next() throws IOException {
    while (has(1)) {
      Line line = ahead.remove(0);
      if (line.number() <= skipped) {
        continue;
      }
      if (!Text.trim(line.text()).isEmpty()) {
        return opensQuote(line) ? join(line) : line;
      }
      blanks++;
    }
    return null;
  }

  /** How many blank lines have been passed over. */
  long blanks() {
    return blanks;
  }

  private static boolean opensQuote(Line line) {
    return hasOddQuotes(line) && !line.isComment() && OPEN_QUOTE.matcher(line.text()).find();
  }

  private static boolean hasOddQuotes(Line line) {
    return line.text().indexOf('"') >= 0
        && line.text().chars().filter(c -> c == '"').count() % 2 == 1;
  }

  /** Takes in the lines up to the closing quote. Without one nearby, the quote is just text. */
  private Line join(Line first) throws IOException {
    StringBuilder joined = new StringBuilder(first.text());
    for (int count = 1; count <= MOST_JOINED && has(count); count++) {
      Line line = ahead.get(count - 1);
      if (joined.append(' ').append(line.text()).length() > Text.LONGEST_LINE) {
        break;
      }
      if (hasOddQuotes(line)) {
        ahead.subList(0, count).clear();
        return new Line(first.number(), joined.toString());
      }
    }
    return first;
  }

  private boolean has(int count) throws IOException {
    for (String text; ahead.size() < count && (text = lines.next()) != null; ) {
      ahead.add(new Line(lines.number(), text));
    }
    return ahead.size() >= count;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
