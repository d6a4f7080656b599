package dev.outpace.lab.experiment;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.coding.plan.Rates;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The parameters of one point as the user wrote them, read into their types on demand. */
final class Values {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([\\w-]+)}");

  private final Map<Parameter, String> texts = new HashMap<>();
  private final Map<Parameter, String> written;

  /** A parameter's name in braces takes that parameter's value. */
  Values(Map<Parameter, String> given) {
    written = Map.copyOf(given);
    texts.putAll(given);
    texts.replaceAll((parameter, text) -> filled(text, List.of(parameter)));
  }

  /** The items of a list as they were written, with their placeholders. */
  List<String> templates(Parameter parameter) {
    return items(written.getOrDefault(parameter, ""));
  }

  /** The text with a value for each placeholder. Other words in braces are left as they are. */
  String filled(String template, Parameter parameter) {
    return filled(template, List.of(parameter));
  }

  private String filled(String template, List<Parameter> within) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(match -> Matcher.quoteReplacement(filling(match, within)));
  }

  private String filling(MatchResult placeholder, List<Parameter> within) {
    String key = Section.key(placeholder.group(1));
    if (!Parameter.keys().contains(key)) {
      return placeholder.group();
    }
    Parameter named = Parameter.withKey(key);
    String text = written.get(named);
    if (text == null || within.contains(named)) {
      throw new BadInputException(
          "%s: %s has no value to take; give '%s' one of its own, or sweep it."
              .formatted(within.get(0).key(), placeholder.group(), key));
    }
    return filled(text.strip(), Stream.concat(within.stream(), Stream.of(named)).toList());
  }

  /** Sets a default that depends on other parameters, so that the results record it too. */
  void defaultTo(Parameter parameter, Object value) {
    texts.putIfAbsent(parameter, value.toString());
  }

  Map<String, String> byKey() {
    Map<String, String> named = new LinkedHashMap<>();
    for (Parameter parameter : Parameter.all()) {
      String text = texts.get(parameter);
      if (text != null) {
        named.put(parameter.key(), text);
      }
    }
    return named;
  }

  boolean has(Parameter parameter) {
    return texts.containsKey(parameter);
  }

  <T> Optional<T> read(Parameter parameter, Function<String, T> parser) {
    try {
      return Optional.ofNullable(texts.get(parameter)).map(String::strip).map(parser);
    } catch (BadInputException e) {
      throw new BadInputException(parameter.key() + ": " + e.getMessage(), e);
    }
  }

  Optional<Integer> count(Parameter parameter) {
    return read(parameter, text -> (int) whole(text, 1, Integer.MAX_VALUE));
  }

  Optional<Double> number(Parameter parameter) {
    return read(parameter, Values::positive);
  }

  Optional<Duration> duration(Parameter parameter) {
    return read(parameter, Durations::parse);
  }

  Optional<Duration> positiveDuration(Parameter parameter) {
    return read(parameter, Values::positiveDuration);
  }

  /** Whether the value is the first of two words, where the second is the only other choice. */
  boolean is(Parameter parameter, String word, String otherwise) {
    return read(parameter, text -> choice(text, List.of(word, otherwise)).equals(word))
        .orElse(false);
  }

  /** For a parameter that has a value. */
  boolean yes(Parameter parameter) {
    List<String> choices = List.of("yes", "no", "true", "false");
    return read(parameter, text -> List.of("yes", "true").contains(choice(text, choices)))
        .orElseThrow();
  }

  /** Splits a list at the commas that no backslash precedes. */
  static List<String> items(String text) {
    return Arrays.stream(text.split("(?<!\\\\),", -1))
        .map(item -> item.replace("\\,", ",").strip())
        .toList();
  }

  <T> List<T> list(Parameter parameter, Function<String, T> parser) {
    return read(parameter, text -> items(text).stream().map(parser).toList()).orElse(List.of());
  }

  static String choice(String text, List<String> choices) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!choices.contains(word)) {
      throw new BadInputException(
          "'%s' is not a choice; use %s.".formatted(text, String.join(" or ", choices)));
    }
    return word;
  }

  static long whole(String text, long least, long most) {
    try {
      long value = Long.parseLong(text.replace("_", ""));
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Gets the same complaint as a number out of range.
    }
    throw new BadInputException(
        "'%s' will not do; give a whole number from %d to %d.".formatted(text, least, most));
  }

  /** Takes fractions such as 1/3 as well. */
  static double positive(String text) {
    try {
      double value = text.contains("/") ? Rates.parse(text) : new BigDecimal(text).doubleValue();
      if (value > 0 && Double.isFinite(value)) {
        return value;
      }
    } catch (BadInputException | NumberFormatException e) {
      // Gets the same complaint as zero.
    }
    throw new BadInputException(
        "'" + text + "' will not do; give a number above 0, such as 2, 0.5 or 1/3.");
  }

  static Duration positiveDuration(String text) {
    Duration duration = Durations.parse(text);
    if (duration.isZero()) {
      throw new BadInputException("'" + text + "' is no time at all; give a longer duration.");
    }
    return duration;
  }
}
