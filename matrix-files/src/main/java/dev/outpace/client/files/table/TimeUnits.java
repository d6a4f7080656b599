package dev.outpace.client.files.table;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The units of time in a trace's cells and headings, each as its length in milliseconds. */
final class TimeUnits {
  /** Stands for a unit where none is written. */
  static final double NONE = 0;

  private static final String UNIT =
      "((?iu:(?:milli|micro|nano)?seconds?|millis|micros|nanos|[mnu\u00b5\u03bc]?s(?:ecs?)?))";
  private static final String NUMBER =
      "(?<![\\p{L}\\d_:.])(\\d++(?:\\.\\d++)*+(?:[eE][+-]?\\d++)?|\\.\\d++)";
  private static final Pattern AFTER_NUMBER =
      Pattern.compile(NUMBER + "[ \u00a0\u2009\u202f]?" + UNIT + "(?![\\p{L}\\d_])");
  private static final Pattern BRACKETED =
      Pattern.compile(" ?[(\\[\uff08\uff3b](?:in )?" + UNIT + "[)\\]\uff09\uff3d]");
  private static final Pattern SUFFIX =
      Pattern.compile("(?:^|[ _/.,-]| \\d++)" + UNIT + "(?:[ _.-]\\d++)?$");

  private TimeUnits() {}

  /** The line without the space before each unit, which must not be taken for a delimiter. */
  static String joined(String line) {
    return BRACKETED.matcher(AFTER_NUMBER.matcher(line).replaceAll("$1$2")).replaceAll("($1)");
  }

  /** The text without the units of its numbers. */
  static String stripped(String text) {
    return AFTER_NUMBER.matcher(text).replaceAll("$1");
  }

  static double ofCell(String cell) {
    Matcher unit = AFTER_NUMBER.matcher(cell);
    return unit.find() ? millis(unit.group(2)) : NONE;
  }

  /** As in "n1 (s)". */
  static double inBrackets(String heading) {
    Matcher unit = BRACKETED.matcher(heading);
    return unit.find() ? millis(unit.group(1)) : NONE;
  }

  /** As in "n1 (s)" or "n1_s", though the "us" of "rtt_us" may also be a place. */
  static double ofHeading(String heading) {
    Matcher unit = SUFFIX.matcher(heading);
    return inBrackets(heading) == NONE && unit.find() ? millis(unit.group(1)) : inBrackets(heading);
  }

  /** A heading without a unit in brackets. */
  static String bare(String heading) {
    return BRACKETED.matcher(heading).replaceAll("");
  }

  private static double millis(String unit) {
    String word = unit.toLowerCase(Locale.ROOT);
    return switch (word.charAt(0)) {
      case 's' -> 1e3;
      case 'n' -> 1e-6;
      case 'm' -> word.startsWith("micro") ? 1e-3 : 1;
      default -> 1e-3;
    };
  }
}
