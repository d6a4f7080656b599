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

/** The parameters of one point as the user wrote them, read into their types on demand. */
final class Values {
  private final Map<Parameter, String> texts = new HashMap<>();

  Values(Map<Parameter, String> given) {
    texts.putAll(given);
    for (Parameter parameter : Parameter.all()) {
      String fallback = parameter.fallback();
      if (fallback != null) {
        texts.putIfAbsent(parameter, fallback);
      }
    }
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

  /** Keeps a path one item of a list, even if a folder in it has a comma in its name. */
  static String escapeCommas(String item) {
    return item.replace(",", "\\,");
  }

  <T> List<T> list(Parameter parameter, Function<String, T> parser) {
    return read(
            parameter,
            text ->
                Arrays.stream(text.split("(?<!\\\\),", -1))
                    .map(item -> item.replace("\\,", ",").strip())
                    .map(parser)
                    .toList())
        .orElse(List.of());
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
