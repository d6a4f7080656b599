package dev.outpace.client.files.wordvectors;

import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import java.util.stream.IntStream;

/** A word and the numbers after it. Any text can be a word, so nothing is quoted or a comment. */
record WordLine(String word, Cells numbers) {
  /** Splits at the first plain space or tab: a word may hold other spaces, or be one. */
  static WordLine of(long number, String line) {
    int from = 0;
    while (from < line.length() && isBreak(line.charAt(from))) {
      from++;
    }
    int to = from;
    while (to < line.length() && !isBreak(line.charAt(to))) {
      to++;
    }
    return new WordLine(line.substring(from, to), new Cells(number, line.substring(to), ' '));
  }

  /** The same line, with whatever text lies before its last numbers taken into the word. */
  WordLine withWordUpTo(int dimension) {
    int extra = numbers.size() - dimension;
    if (extra <= 0
        || numbers.raw.indexOf('"') >= 0
        || IntStream.range(0, extra).mapToObj(numbers::get).anyMatch(Spelling::resemblesNumber)) {
      return this;
    }
    int end = numbers.to(extra - 1);
    return new WordLine(
        word + numbers.raw.substring(0, end),
        new Cells(numbers.line, numbers.raw.substring(end), ' '));
  }

  private static boolean isBreak(char c) {
    return c == ' ' || c == '\t';
  }
}
