package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the text of a heading or of a row name shows. */
final class Names {
  private static final String UNIT =
      "(?:[ _]?[(\\[]?(?:[mnu\u00b5]?s|secs?|seconds|min|utc)[)\\]]?)?";
  private static final String ALWAYS_INDEX =
      "unnamed: 0(?:\\.\\d++)*+|id|index|idx|(?:time|timestamp)" + UNIT;
  private static final Pattern STRAY_INDEX = Pattern.compile("(?i)" + ALWAYS_INDEX);
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)#|\\.\\.\\.1|level_\\d|.*[ _.](?:id|index)|row|no\\.|name|label|word|key|request|round"
              + "|step|epoch|iter|iteration|trial|seq|date|datetime|elapsed"
              + UNIT
              + "|"
              + ALWAYS_INDEX);
  private static final Pattern PANDAS_INDEX = Pattern.compile("Unnamed: 0(?:\\.\\d++)*+");
  private static final String CLOCK = "\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d++)?";
  private static final Pattern DATE =
      Pattern.compile(
          "(?:\\d{4}([-/.])\\d\\d?\\1\\d\\d?|\\d\\d?([-/.])\\d\\d?\\2\\d{4})"
              + "(?:[T ]\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d++)?)?(?:Z|[+-]\\d\\d:?\\d\\d)?)?|"
              + CLOCK);
  private static final Pattern ENDS_IN_VALUE =
      Pattern.compile("[\\s\\h:=;|,][+\u2212-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?$");
  private static final Pattern STARTS_WITH_LETTER = Pattern.compile("[^\\p{L}\\p{N}]*+\\p{L}");

  /** "row 7", or "[7,]" as R prints. */
  private static final Pattern NUMBERED = Pattern.compile("(\\p{L}\\D* |\\[)(\\d++)(?:,])?");

  private static final Pattern DIGITS = Pattern.compile("\\d++");

  private Names() {}

  /** Whether a heading is one that people give to the names, numbers or times of rows. */
  static boolean headsAnIndex(String heading) {
    return INDEX.matcher(heading).matches();
  }

  /** As {@link #headsAnIndex}, for the few headings that mean so even among the values. */
  static boolean headsAStrayIndex(String heading) {
    return STRAY_INDEX.matcher(heading).matches();
  }

  /** Whether a heading is what pandas calls an index that it has read back as a column. */
  static boolean isPandasIndex(String heading) {
    return PANDAS_INDEX.matcher(heading).matches();
  }

  /** Whether two headings are of one series, as node1 and node2 are, or x and y. */
  static boolean ofOneSeries(String one, String next) {
    return (one.length() == 1 && next.length() == 1)
        ? one.charAt(0) + 1 == next.charAt(0)
        : DIGITS.matcher(one).replaceAll("").equals(DIGITS.matcher(next).replaceAll(""));
  }

  static boolean isDate(String cell) {
    return DATE.matcher(cell).matches();
  }

  /**
   * Whether a cell, such as "710:-1.25" or "cat 0.5", ends in a number that stands apart, or has a
   * tab, which was surely meant to end a cell.
   */
  static boolean endsInValue(String cell) {
    return !Spelling.isValue(cell) && (cell.contains("\t") || ENDS_IN_VALUE.matcher(cell).find());
  }

  /** Whether a cell has a letter before any digit, and is no value such as TRUE or NaN. */
  static boolean isWord(String cell) {
    return STARTS_WITH_LETTER.matcher(cell).lookingAt() && !Spelling.isValue(cell);
  }

  /** Whether these are one word followed by consecutive numbers. */
  static boolean areNumbered(List<String> cells) {
    Set<String> words = new HashSet<>();
    List<String> numbers = new ArrayList<>();
    for (String cell : cells) {
      Matcher name = NUMBERED.matcher(cell);
      if (!name.matches()) {
        return false;
      }
      words.add(name.group(1));
      numbers.add(name.group(2));
    }
    return words.size() == 1 && numbers.size() > 1 && Grid.countsFrom(numbers) >= 0;
  }
}
