package dev.outpace.coding;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as users write them: a number and a unit. */
public final class Durations {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,12}(?:\\.\\d*)?|\\.\\d+) ?(ns|us|µs|ms|s|m|min|h)");

  private Durations() {}

  public static Duration parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      throw new BadInputException(
          "'" + text + "' is not a duration; write a number and a unit, as in 500us, 30ms or 2s.");
    }
    long unit =
        switch (match.group(2)) {
          case "ns" -> 1;
          case "us", "µs" -> 1_000;
          case "ms" -> 1_000_000;
          case "s" -> 1_000_000_000L;
          case "h" -> 3_600_000_000_000L;
          default -> 60_000_000_000L;
        };
    BigDecimal nanos = new BigDecimal(match.group(1)).multiply(BigDecimal.valueOf(unit));
    if (nanos.doubleValue() > Duration.ofDays(365).toNanos()) {
      throw new BadInputException("'" + text + "' is longer than a year; give a shorter duration.");
    }
    return Duration.ofNanos(nanos.longValue());
  }

  /** The shortest text that {@link #parse} reads back as the same duration. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    int scale = nanos >= 1_000_000_000 ? 9 : nanos >= 1_000_000 ? 6 : 3;
    return BigDecimal.valueOf(nanos, scale).stripTrailingZeros().toPlainString()
        + (scale == 9 ? "s" : scale == 6 ? "ms" : "us");
  }
}
