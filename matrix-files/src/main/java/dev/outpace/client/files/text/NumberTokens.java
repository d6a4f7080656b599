package dev.outpace.client.files.text;

import dev.outpace.client.files.input.Input;
import java.io.IOException;
import java.util.function.Predicate;

/** The numbers of a format in which line breaks mean no more than spaces. */
public final class NumberTokens {
  private final Input input;
  private final Text.Lines lines;
  private final Predicate<String> isEnd;
  private Cells cells = new Cells(0, "", ' ');
  private int next;
  private boolean ended;

  /**
   * Starts at the next line. Lines that start with # or % are comments.
   *
   * @param isEnd whether a line is the first of something else
   */
  public NumberTokens(Input input, Text.Lines lines, Predicate<String> isEnd) {
    this.input = input;
    this.lines = lines;
    this.isEnd = isEnd;
  }

  public boolean hasNext() throws IOException {
    while (next == cells.size() && !ended) {
      String line = lines.next();
      if (line == null || isEnd.test(line)) {
        ended = true;
      } else if (!isComment(line)) {
        cells = new Cells(lines.number(), line, ' ');
        next = 0;
      }
    }
    return next < cells.size();
  }

  public static boolean isComment(String line) {
    String text = Text.trim(line);
    return text.startsWith("#") || text.startsWith("%");
  }

  /** The line of the number last read or looked ahead to. */
  public long line() {
    return cells.line;
  }

  public double value(NumberReader numbers) throws IOException {
    int cell = take();
    if (cells.get(cell).contains(",")) {
      throw input.refuse(
          "has a comma on line %d; write plain numbers, with spaces between them", cells.line);
    }
    return numbers.read(cells, cell);
  }

  /**
   * The next number, which must be whole and within these bounds.
   *
   * @param what what it stands for, such as "a row"
   */
  public long whole(String what, long least, long most) throws IOException {
    int cell = take();
    long value = cells.count(cell);
    if (value < least || value > most) {
      throw input.refuse(
          "has %s on line %d, where %s from %d to %d belongs; correct it or save the file again",
          Input.quote(cells.get(cell)), cells.line, what, least, most);
    }
    return value;
  }

  /** Refuses whatever is left. */
  public void requireEnd() throws IOException {
    if (hasNext()) {
      throw input.refuse(
          "goes on at line %d after all the numbers that it claims; correct its sizes or save it again",
          cells.line);
    }
  }

  private int take() throws IOException {
    if (!hasNext()) {
      throw input.refuse(
          "is truncated: its numbers end too early, by line %d; copy or save it again",
          lines.number());
    }
    return next++;
  }
}
