package dev.outpace.client.files.octave;

import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Rows;
import java.io.IOException;
import java.util.Arrays;

/** The row base:increment:limit, which Octave saves as those three numbers. */
record OctaveRange(double base, double limit, double increment) implements Rows {
  /** Octave's allowance for rounding, by which 0:0.1:0.3 has four values. */
  private static final double TOLERANCE = 3 * Math.ulp(1.0);

  long count() {
    if (increment == 0) {
      // Octave 6 and older save a constant row so, with its length as the limit.
      return (long) limit;
    }
    if (increment > 0 ? limit < base : limit > base) {
      return 0;
    }
    double count = Math.floor((limit - base + increment) / increment * (1 + TOLERANCE));
    if (count > 1 || within(base + increment)) {
      boolean oneMore = !reachesLimit(count - 1) && reachesLimit(count);
      return (long) (oneMore ? count + 1 : count);
    }
    return 1;
  }

  private boolean within(double value) {
    return increment > 0 ? value <= limit : value >= limit;
  }

  private boolean reachesLimit(double steps) {
    double value = base + steps * increment;
    return Math.abs(value - limit) < TOLERANCE * Math.max(Math.abs(value), Math.abs(limit));
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    double[] values = new double[(int) count()];
    Arrays.setAll(values, i -> base + i * increment);
    if (increment != 0 && !within(values[values.length - 1])) {
      values[values.length - 1] = limit;
    }
    visitor.visit(0, values);
  }
}
