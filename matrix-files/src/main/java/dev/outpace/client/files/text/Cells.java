package dev.outpace.client.files.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The cells of one line of text: trimmed, unquoted, and without the empty ones at its end. */
public final class Cells {
  public final long line;
  public final String raw;

  /** The text that {@link #from} and {@link #to} point into. No string is made for a cell. */
  public String text;

  private int[] bounds = new int[16];
  private int written;
  private int size;

  /** A space as the delimiter stands for any run of white space. */
  public Cells(long line, String raw, char delimiter) {
    this.line = line;
    this.raw = raw;
    this.text = raw;
    if (raw.indexOf('"') >= 0 && splitQuoted(delimiter)) {
      return;
    }
    if (delimiter == ' ') {
      splitAtSpace();
    } else {
      splitAt(delimiter);
    }
  }

  public int size() {
    return size;
  }

  /** The number of cells, with the empty ones at the end. */
  public int written() {
    return written;
  }

  public int from(int cell) {
    return bounds[2 * cell];
  }

  public int to(int cell) {
    return bounds[2 * cell + 1];
  }

  /** A cell's text, which is empty past the end. */
  public String get(int cell) {
    return cell < size ? text.substring(from(cell), to(cell)) : "";
  }

  /** A cell's value if it is a whole number without a minus, or else -1. */
  public long count(int cell) {
    if (cell >= size) {
      return -1;
    }
    int from = text.startsWith("+", from(cell)) ? from(cell) + 1 : from(cell);
    long count = from < to(cell) ? 0 : -1;
    for (int at = from; at < to(cell); at++) {
      int digit = Character.digit(text.charAt(at), 10);
      if (digit < 0 || count > (Long.MAX_VALUE - digit) / 10) {
        return -1;
      }
      count = 10 * count + digit;
    }
    return count;
  }

  /** The cells from this one on, up to a number that is enough to judge a line by. */
  public List<String> sample(int first) {
    return IntStream.range(first, Math.min(size, first + 256)).mapToObj(this::get).toList();
  }

  private void splitAt(char delimiter) {
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == delimiter) {
        add(text, start, i);
        start = i + 1;
      }
    }
    add(text, start, text.length());
  }

  private void splitAtSpace() {
    int start = 0;
    for (int i = endOfSpacedName(); i <= text.length(); i++) {
      if (i == text.length() || Text.isSpace(text.charAt(i))) {
        if (i > start) {
          add(text, start, i);
        }
        start = i + 1;
      }
    }
  }

  /**
   * Where the line's first word ends, if it has no-break spaces and plain spaces follow; or else 0.
   * Such a word is one name, provided that no digit is in it.
   */
  private int endOfSpacedName() {
    boolean spaced = false;
    boolean filled = false;
    for (int i = 0; i < text.length() && !Character.isDigit(text.charAt(i)); i++) {
      char c = text.charAt(i);
      if (c <= ' ') {
        return spaced && filled ? i : 0;
      }
      spaced |= Text.isSpace(c);
      filled |= !Text.isSpace(c);
    }
    return 0;
  }

  /** Returns false if the quotes are not those of CSV, and so are part of the text. */
  private boolean splitQuoted(char delimiter) {
    boolean spaces = delimiter == ' ';
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(!spaces)
            .get();
    List<CSVRecord> records;
    try (CSVParser parser = CSVParser.parse(spaces ? raw.replace('\t', ' ') : raw, format)) {
      records = parser.getRecords();
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
    if (records.size() != 1) {
      return false;
    }
    StringBuilder joined = new StringBuilder();
    for (String cell : records.get(0)) {
      if (!(spaces && cell.isEmpty())) {
        int start = joined.length();
        add(joined.append(cell), start, joined.length());
      }
    }
    text = joined.toString();
    return true;
  }

  private void add(CharSequence source, int from, int to) {
    while (from < to && Text.isSpace(source.charAt(from))) {
      from++;
    }
    while (to > from && Text.isSpace(source.charAt(to - 1))) {
      to--;
    }
    if (2 * written == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * Math.min(bounds.length, raw.length() + 1));
    }
    bounds[2 * written] = from;
    bounds[2 * written + 1] = to;
    written++;
    size = to > from ? written : size;
  }
}
