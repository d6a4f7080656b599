package dev.outpace.lab.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A scale and its words.
 *
 * @param column its heading in a table of the values
 * @param ticks empty if whatever draws the axis may choose them
 * @param categories the names of the places 0, 1 and so on, which run from the top on a vertical
 *     axis; empty for numbers
 */
public record Axis(
    String label,
    String column,
    boolean log,
    double min,
    double max,
    List<Double> ticks,
    List<String> categories) {
  /** The share of the range that is left free beyond the outermost values. */
  private static final double MARGIN = 0.05;

  /** The share of a printed axis that one character takes. */
  private static final double CHARACTER = Sheet.CHARACTER / 180;

  private static final int MOST_NAMES = 30;

  /** Spans the values, and zero too unless that would squeeze them. */
  public static Axis linear(String label, String column, DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    double most = range.getMax() > 0 ? range.getMax() : 1;
    double least = range.getMin() > most / 3 && range.getMin() < most ? range.getMin() : 0;
    double margin = MARGIN * (most - least);
    return between(label, column, Math.max(0, least - margin), most + margin);
  }

  public static Axis between(String label, String column, double min, double max) {
    return new Axis(label, column, false, min, max, List.of(), List.of());
  }

  /** Spans the positive values. */
  public static Axis logarithmic(String label, String column, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(value -> value > 0).summaryStatistics();
    double least = range.getCount() == 0 ? 1 : range.getMin();
    double most = Math.max(range.getMax(), 3 * least);
    double margin = Math.pow(most / least, MARGIN);
    double min = least / margin;
    double max = most * margin;
    int[] digits = most / least > 300 ? new int[] {1} : new int[] {1, 2, 5};
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(min)); power <= Math.log10(max); power++) {
      for (int digit : digits) {
        ticks.add(BigDecimal.valueOf(digit, -power).doubleValue());
      }
    }
    ticks.removeIf(tick -> tick < min || tick > max);
    return new Axis(label, column, true, min, max, ticks, List.of());
  }

  /**
   * For two or more values that were chosen. It is logarithmic if that spreads them better, and has
   * its ticks at them if there is room.
   */
  public static Axis through(String label, String column, DoubleStream values) {
    double[] places = values.distinct().sorted().toArray();
    double least = places[0];
    double most = places[places.length - 1];
    double margin = MARGIN * (most - least);
    boolean log =
        least > 0 && most >= 8 * least && gap(places, Math::log) > gap(places, value -> value);
    Axis axis =
        log
            ? logarithmic(label, column, Arrays.stream(places))
            : between(label, column, least - margin, most + margin);
    int longest = Arrays.stream(places).mapToInt(each -> axis.text(each).length()).max().orElse(0);
    return gap(places, axis::scaled) < (longest + 1) * CHARACTER
        ? axis
        : new Axis(
            label,
            column,
            log,
            axis.min,
            axis.max,
            Arrays.stream(places).boxed().toList(),
            List.of());
  }

  /** Of many names, only every fifth or tenth is written, and the last. */
  public static Axis named(String label, String column, List<String> names) {
    int count = names.size();
    int step = count <= MOST_NAMES ? 1 : 5 * Math.max(1, count / (2 * MOST_NAMES - 10));
    List<Double> ticks =
        IntStream.range(0, count)
            .filter(i -> i == count - 1 || (i % step == 0 && count - 1 - i >= step))
            .mapToObj(i -> (double) i)
            .toList();
    return new Axis(label, column, false, -0.5, count - 0.5, ticks, names);
  }

  private static double gap(double[] sorted, DoubleUnaryOperator scale) {
    double[] at = Arrays.stream(sorted).map(scale).toArray();
    return IntStream.range(1, at.length).mapToDouble(i -> at[i] - at[i - 1]).min().orElseThrow()
        / (at[at.length - 1] - at[0]);
  }

  /** Where a value lies on an evenly divided scale. */
  double scaled(double value) {
    return log ? Math.log10(Math.max(value, min / 2)) : value;
  }

  /** What is written for a value. */
  public String text(double value) {
    return categories.isEmpty() ? digits(value, 4) : categories.get((int) value);
  }

  /** A number without an exponent or trailing zeros. Its whole part is never rounded. */
  public static String digits(double value, int significant) {
    BigDecimal exact = BigDecimal.valueOf(value);
    MathContext kept = new MathContext(Math.max(significant, exact.precision() - exact.scale()));
    return exact.round(kept).stripTrailingZeros().toPlainString();
  }
}
