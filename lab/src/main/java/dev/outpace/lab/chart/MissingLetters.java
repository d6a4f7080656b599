package dev.outpace.lab.chart;

import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** Writes the characters that a format cannot show as their numbers, and remembers which. */
public final class MissingLetters {
  private final Set<Integer> missing = new TreeSet<>();

  String of(String text, IntPredicate shown) {
    return text.codePoints()
        .mapToObj(each -> visible(each) && shown.test(each) ? Character.toString(each) : of(each))
        .collect(Collectors.joining());
  }

  String of(int character) {
    missing.add(character);
    return number(character);
  }

  static boolean visible(int character) {
    int type = Character.getType(character);
    return type != Character.CONTROL && type != Character.SURROGATE && type != Character.UNASSIGNED;
  }

  private static String number(int character) {
    return String.format(Locale.ROOT, "[U+%04X]", character);
  }

  /** The first few that were missing, each with its number; empty if there were none. */
  public String examples() {
    return missing.stream()
        .filter(MissingLetters::visible)
        .limit(3)
        .map(each -> Character.toString(each) + " as " + number(each))
        .collect(Collectors.joining(", "));
  }
}
