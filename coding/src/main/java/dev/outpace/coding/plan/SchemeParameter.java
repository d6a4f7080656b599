package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A parameter of a scheme that users may set by hand. A scheme declares it once, and the flag of
 * every command, the key of experiment files, the help and the planner's output follow from that.
 *
 * @param key the flag without its dashes, which is also the key in an experiment file
 * @param symbol its short name in tables: the paper's symbol, if it has one
 * @param help one sentence, with the paper's symbol and the default
 */
public record SchemeParameter<T>(String key, String symbol, Values<T> values, String help) {
  /**
   * The values that a parameter takes.
   *
   * @param label the word for a value in the help, such as RATE
   * @param range the values that are allowed, in words that can follow "give"
   */
  public record Values<T>(
      String label, String range, Function<String, T> parser, Predicate<T> allowed) {
    /** Whole numbers from 1 up. */
    public static Values<Integer> count(String label, String range) {
      return new Values<>(
          label, range, text -> Integer.valueOf(text.replace("_", "")), value -> value > 0);
    }

    /** Numbers written as 0.25, 1e-5 or 1/3. */
    public static Values<Double> number(String label, String range, DoublePredicate allowed) {
      return new Values<>(
          label,
          range,
          text -> text.contains("/") ? Rates.parse(text) : new BigDecimal(text).doubleValue(),
          allowed::test);
    }

    public static Values<Duration> duration() {
      return new Values<>(
          "DURATION", "a duration with its unit, such as 20ms", Durations::parse, value -> true);
    }

    public static Values<String> choice(List<String> words) {
      return new Values<>(
          String.join("|", words),
          String.join(" or ", words),
          text -> text.toLowerCase(Locale.ROOT),
          words::contains);
    }
  }

  public String flag() {
    return "--" + key;
  }

  /** Reads a value as a user wrote it, and refuses one that is out of range. */
  public T parse(String text) {
    String complaint = "%s is '%s'; give %s.".formatted(flag(), text, values.range());
    T value;
    try {
      value = values.parser().apply(text.strip());
    } catch (BadInputException | NumberFormatException e) {
      throw new BadInputException(complaint, e);
    }
    if (!values.allowed().test(value)) {
      throw new BadInputException(complaint);
    }
    return value;
  }
}
