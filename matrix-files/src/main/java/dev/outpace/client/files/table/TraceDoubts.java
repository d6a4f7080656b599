package dev.outpace.client.files.table;

import dev.outpace.client.files.table.TraceTable.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells from their headings and values which columns of numbers may be no delays. */
final class TraceDoubts {
  /** Fewer numbers than this show no pattern. */
  private static final int SEVERAL = 3;

  /** So many delays are in order by chance once in 360 columns. */
  private static final int MANY = 6;

  private final Map<Field, double[]> columns;

  /** {@code columns} are in the file's order. */
  TraceDoubts(Map<Field, double[]> columns) {
    this.columns = columns;
  }

  /** What the column could be besides a node's delays. */
  Optional<String> about(Field field) {
    double[] values = columns.getOrDefault(field, new double[0]);
    List<Field> others = columns.keySet().stream().filter(each -> each.at() != field.at()).toList();
    if (others.isEmpty() || TraceNames.isANode(field.name()) || inASeries(field)) {
      return Optional.empty();
    }
    if (TraceNames.isAFigure(field.name())
        || (!field.name().isEmpty()
            && !field.name().matches(".*\\d.*")
            && others.stream().anyMatch(this::isNumbered))) {
      return Optional.of("something other than a node");
    }
    if (values.length < SEVERAL) {
      return Optional.empty();
    }
    List<double[]> rest = others.stream().map(columns::get).toList();
    if (!rest.stream().allMatch(TraceDoubts::counts) && counts(values)) {
      return Optional.of("a clock or a counter");
    }
    if (field.at() < others.get(0).at() && dwarfs(values, rest)) {
      return Optional.of("a clock");
    }
    boolean timed =
        TimeUnits.ofHeading(Objects.requireNonNullElse(field.heading(), "")) != TimeUnits.NONE;
    boolean whole =
        fractionShare(values) == 0 && Arrays.stream(values).anyMatch(value -> value != 0);
    return whole
            && !timed
            && rest.stream().anyMatch(each -> fractionShare(each) > 0.5 && !counts(each))
        ? Optional.of("an id or a date")
        : Optional.empty();
  }

  private boolean inASeries(Field field) {
    return !field.name().isEmpty()
        && columns.keySet().stream()
            .anyMatch(
                other ->
                    Math.abs(other.at() - field.at()) == 1
                        && !other.name().equals(field.name())
                        && (Names.ofOneSeries(field.name(), other.name())
                            || Names.ofOneSeries(other.name(), field.name())));
  }

  private boolean isNumbered(Field field) {
    return field.name().matches(".*\\d.*") && inASeries(field);
  }

  /**
   * Whether the values run in one direction, or mostly go up by one, as a counter that restarts
   * does.
   */
  private static boolean counts(double[] values) {
    double[] steps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    long up = Arrays.stream(steps).filter(step -> step > 0).count();
    long down = Arrays.stream(steps).filter(step -> step < 0).count();
    long ones = Arrays.stream(steps).filter(step -> step == 1).count();
    return values.length < MANY
        ? ones == steps.length
        : (up == 0) != (down == 0) || 2 * ones > steps.length;
  }

  /** Whether the values move by little, far above all the others. */
  private static boolean dwarfs(double[] values, List<double[]> rest) {
    double least = Arrays.stream(values).min().orElseThrow();
    double most = Arrays.stream(values).max().orElseThrow();
    return most > least
        && most < 1.1 * least
        && rest.stream()
            .allMatch(each -> 100 * Arrays.stream(each).average().orElseThrow() < least);
  }

  /** Of the values that have a fraction. */
  private static double fractionShare(double[] values) {
    return (double) Arrays.stream(values).filter(value -> value != Math.rint(value)).count()
        / values.length;
  }

  /** Whether they are whole numbers of this range. */
  static boolean within(double[] values, int least, int most) {
    return fractionShare(values) == 0
        && Arrays.stream(values).allMatch(value -> value >= least && value <= most);
  }
}
