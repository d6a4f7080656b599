package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Axis;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the values of a swept parameter are to a reader. If they differ in one number alone, as
 * {@code exp:10ms} and {@code exp:1s} do, they are that number, in one unit.
 *
 * @param numbers for each value; empty if they are only names
 */
record Quantity(String key, String words, String unit, Map<String, Double> numbers) {
  /**
   * The words of every axis, by the parameter's key. Where a value has parts, a {@code #} marks the
   * one that is meant. Any other key speaks for itself.
   */
  private static final Map<String, String> WORDS =
      """
      edges             Edge nodes
      edge-processes    Processes that host the nodes
      users             Users
      rows              Rows of W
      cols              Columns of W
      matrix            Matrix W
      storage           Share of W that a node stores
      private           Colluding nodes Z
      rate              Requests a second
      in-flight         Requests in flight
      speeds            Speeds of the nodes
      decode-at         Decoding site
      stop              Stopping rule
      downlink-mbps     Downlink (Mbit/s)
      clock-ghz         Clock rate (GHz)
      edge-cores        Cores of an edge node
      user-cores        Cores of a user
      threads           Threads of a node
      wait-for          Nodes waited for
      min-products      Products waited for
      block-rows        Rows in a block
      hedge-after       Wait before hedging
      link #:           Bandwidth of a link
      link :#           One-way delay of a link
      delay             Straggling
      delay exp:#       Mean straggling delay
      delay shifted-exp:#:  Least straggling delay
      delay shifted-exp::#  Mean delay beyond the least
      delay pareto:#:       Least straggling delay
      delay pareto::#       Shape of the Pareto delay
      delay lognormal:#:    Median straggling delay
      delay lognormal::#    Spread σ of the log-normal delay
      delay bursty:#:::     Mean delay of a fast node
      delay bursty::#::     Mean delay of a slow node
      delay bursty:::#:     Share of the time that a node is slow
      delay bursty::::#     Requests in a slow spell
      delay trace::#        Scale of the recorded delays
      """
          .lines()
          .map(line -> line.split(" {2,}", 2))
          .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));

  private static final Pattern NUMBER =
      Pattern.compile(
          "(\\d*\\.?\\d+(?:e-?\\d{1,2})?)(?:/([1-9]\\d*))? ?([a-zµ]*?)(bit(?:/s)?|bps)?");

  private static final Map<String, Double> MILLISECONDS =
      Map.of(
          "ns", 1e-6, "us", 1e-3, "µs", 1e-3, "ms", 1.0, "s", 1e3, "m", 6e4, "min", 6e4, "h", 36e5);
  private static final Map<String, Double> MEGABITS =
      Map.of("", 1e-6, "k", 1e-3, "m", 1.0, "g", 1e3);

  private record Amount(double value, String unit) {}

  /** Of two or more different values. */
  static Quantity of(String key, List<String> values) {
    String plain =
        key.substring(0, 1).toUpperCase(Locale.ROOT) + key.substring(1).replace('-', ' ');
    Quantity names = new Quantity(key, WORDS.getOrDefault(key, plain), "", Map.of());
    List<String> first = parts(key, values.get(0));
    if (values.stream().anyMatch(value -> parts(key, value).size() != first.size())) {
      return names;
    }
    int[] differing =
        IntStream.range(0, first.size())
            .filter(i -> values.stream().anyMatch(v -> !parts(key, v).get(i).equals(first.get(i))))
            .toArray();
    if (differing.length != 1) {
      return names;
    }
    int part = differing[0];
    List<@Nullable Amount> amounts =
        values.stream().map(value -> amount(parts(key, value).get(part))).toList();
    Amount some = amounts.get(0);
    if (some == null
        || amounts.stream().anyMatch(a -> a == null || !a.unit().equals(some.unit()))) {
      return names;
    }
    ToDoubleFunction<String> number =
        value -> Objects.requireNonNull(amounts.get(values.indexOf(value))).value();
    if (values.stream().mapToDouble(number).distinct().count() < values.size()) {
      return names;
    }
    String form =
        IntStream.range(0, first.size())
            .mapToObj(
                i -> i == part ? "#" : i == 0 && amount(first.get(0)) == null ? first.get(0) : "")
            .collect(Collectors.joining(":", key + " ", ""));
    return new Quantity(
        key,
        WORDS.getOrDefault(form, names.words()),
        some.unit(),
        values.stream().collect(Collectors.toMap(value -> value, number::applyAsDouble)));
  }

  /** No delay is an exponential one of mean zero. */
  private static List<String> parts(String key, String value) {
    String text = value.strip().toLowerCase(Locale.ROOT);
    return List.of((key.equals("delay") && text.equals("none") ? "exp:0ms" : text).split(":", -1));
  }

  private static @Nullable Amount amount(String text) {
    Matcher match = NUMBER.matcher(text);
    if (!match.matches()) {
      return null;
    }
    double value =
        Double.parseDouble(match.group(1))
            / (match.group(2) == null ? 1 : Double.parseDouble(match.group(2)));
    boolean rate = match.group(4) != null;
    if (!rate && match.group(3).isEmpty()) {
      return new Amount(value, "");
    }
    Double factor = (rate ? MEGABITS : MILLISECONDS).get(match.group(3));
    return factor == null ? null : new Amount(value * factor, rate ? "Mbit/s" : "ms");
  }

  boolean numeric() {
    return !numbers.isEmpty();
  }

  String label() {
    return unit.isEmpty() ? words : words + " (" + unit + ")";
  }

  /** Its heading in a table for programs. */
  String column() {
    String suffix = unit.isEmpty() ? "" : "_" + unit.replace("it/", "p").toLowerCase(Locale.ROOT);
    return key.replace('-', '_') + suffix;
  }

  /** One value in words, as in {@code Mean straggling delay: 30 ms}. */
  String describe(String value) {
    Double number = numbers.get(value);
    return words + ": " + (number == null ? value : (Axis.digits(number, 4) + " " + unit).strip());
  }
}
