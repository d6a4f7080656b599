package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Reads the value of {@code --delay}. */
final class DelayParser {
  private final String spec;
  private final List<String> parts;

  private DelayParser(String spec) {
    this.spec = spec;
    this.parts = List.of(spec.strip().split(":", -1));
  }

  static Delays parse(String spec) {
    return new DelayParser(spec).delays();
  }

  private Delays delays() {
    switch (parts.get(0).toLowerCase(Locale.ROOT)) {
      case "none" -> {
        expect(0, "none");
        return Delays.none();
      }
      case "exp" -> {
        expect(1, "exp:MEAN, as in exp:30ms");
        return Delays.exponential(duration(1));
      }
      case "shifted-exp" -> {
        expect(2, "shifted-exp:SHIFT:MEAN, as in shifted-exp:5ms:25ms");
        return new RandomDelays.Exponential(duration(1), duration(2));
      }
      case "pareto" -> {
        expect(2, "pareto:MINIMUM:SHAPE, as in pareto:10ms:1.5");
        return new RandomDelays.Pareto(duration(1), number(2, "shape", "0.1", "100"));
      }
      case "lognormal" -> {
        expect(2, "lognormal:MEDIAN:SIGMA, as in lognormal:20ms:1");
        return new RandomDelays.LogNormal(duration(1), number(2, "sigma", "0", "10"));
      }
      case "bursty" -> {
        expect(4, "bursty:MEAN:SLOW_MEAN:SLOW_SHARE:REQUESTS, as in bursty:5ms:100ms:0.2:20");
        return new RandomDelays.Bursty(
            duration(1),
            duration(2),
            number(3, "slow share", "0", "1"),
            (int) Math.round(number(4, "number of requests", "1", "1000000")));
      }
      default ->
          throw new BadInputException(
              "'"
                  + spec
                  + "' is not a delay model; use none, exp:30ms, shifted-exp:5ms:25ms,"
                  + " pareto:10ms:1.5, lognormal:20ms:1 or bursty:5ms:100ms:0.2:20.");
    }
  }

  private void expect(int values, String form) {
    if (parts.size() != values + 1) {
      throw new BadInputException(
          "The delay '" + spec + "' has the wrong number of values; write " + form + ".");
    }
  }

  private Duration duration(int index) {
    return Durations.parse(parts.get(index));
  }

  private double number(int index, String name, String least, String most) {
    String text = parts.get(index).strip();
    double value = text.matches("\\d+\\.?\\d*|\\.\\d+") ? Double.parseDouble(text) : Double.NaN;
    if (!(value >= Double.parseDouble(least) && value <= Double.parseDouble(most))) {
      throw new BadInputException(
          "The delay '%s' has '%s' as its %s; give a number from %s to %s."
              .formatted(spec, text, name, least, most));
    }
    return value;
  }
}
