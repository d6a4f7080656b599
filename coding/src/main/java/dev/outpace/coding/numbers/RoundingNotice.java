package dev.outpace.coding.numbers;

import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Watches the answers to one request for too much rounding error. The tolerance is a share of ‖w‖
 * ‖x‖, so an answer that is small through cancellation may keep it and still be mostly error.
 *
 * <p>Rounding has moved a row w by d and the vector x by e, and the lengths of both were measured.
 * They point in no particular direction among the r columns, so an entry errs by about
 *
 * <pre>σ = √((‖d‖² ‖x‖² + ‖w‖² ‖e‖²) / r).</pre>
 *
 * <p>The predicted error of an answer is the length of these σ over its own length. That is taken
 * twice: as the answer stands, and with every row scaled to one length, so that a few large rows
 * cannot hide the rest. Safe for many threads.
 */
public final class RoundingNotice {
  /** The share of error in an answer above which its user is told. */
  private static final double NOTABLE = 0.01;

  /** From here on the answer is so much error that its true size is unknown. */
  private static final double SWAMPED = 0.5;

  /** The share of error that the suggested tolerance should leave. */
  private static final double AIM = 0.001;

  private final Scaling scaling;
  private int notable;
  private int worstVector;
  private double worst;
  private double worstRounding;

  public RoundingNotice(Scaling scaling) {
    this.scaling = scaling;
  }

  /**
   * Looks at one answer. It reads only as much of a sound one as shows that it is sound.
   *
   * @param vector its index in the request
   * @param y what {@link Scaling#combine} made for these lanes
   */
  public void check(int vector, Lanes lanes, double[] y) {
    double share = predictedError(lanes, y);
    if (share > NOTABLE) {
      RowSizes rows = scaling.sizes();
      note(vector, share, rows.usualError() / rows.usualLength() + lanes.error / lanes.length);
    }
  }

  /**
   * The sentence for the user, if any answer needs one.
   *
   * @param vectorName what to call the vector with an index, such as "column 3 of X"
   */
  public synchronized Optional<String> text(IntFunction<String> vectorName) {
    if (notable == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "Rounding is predicted to make up %s of the answer to %s%s, since that answer is small beside the lengths of the vector and the rows of W; %s."
            .formatted(
                worst >= SWAMPED
                    ? "most or all"
                    : String.format(Locale.ROOT, worst < 0.1 ? "%.1f%%" : "%.0f%%", 100 * worst),
                vectorName.apply(worstVector),
                notable == 1 ? "" : " (and over 1%% of %d more)".formatted(notable - 1),
                remedy()));
  }

  /** The share of error in an answer, or 0 where that is not above {@link #NOTABLE}. */
  double predictedError(Lanes lanes, double[] y) {
    RowSizes rows = scaling.sizes();
    double sigma =
        Math.hypot(rows.usualError() * lanes.length, rows.usualLength() * lanes.error)
            / Math.sqrt(scaling.cols());
    if (scaling.field() != Field.REAL || sigma == 0) {
      return 0;
    }
    // In these units an entry of an evened answer errs by 1, and any other by its row's weight.
    double evenErrors = scaling.nonZeroRows();
    double plainErrors = scaling.squaredWeights();
    double even = 0;
    double plain = 0;
    for (int row = 0; row < y.length; row++) {
      double scale = scaling.rowScale(row);
      if (scale > 0) {
        double entry = y[row] / Math.max(scale, lanes.scale) / Math.min(scale, lanes.scale) / sigma;
        double weighted = entry * scaling.weight(row);
        even += entry * entry;
        plain += weighted * weighted;
        if (even * NOTABLE * NOTABLE >= evenErrors && plain * NOTABLE * NOTABLE >= plainErrors) {
          return 0;
        }
      }
    }
    return Math.sqrt(Math.max(evenErrors / even, plainErrors / plain));
  }

  private synchronized void note(int vector, double share, double rounding) {
    notable++;
    if (share > worst || (share == worst && vector < worstVector)) {
      worst = share;
      worstVector = vector;
      worstRounding = rounding;
    }
  }

  private String remedy() {
    double tolerance = scaling.quantization().tolerance();
    if (tolerance <= Tolerance.FINEST) {
      return "--tolerance is at its finest, so take any common offset out of the values, or bring the columns to one scale";
    }
    // The error shrinks in step with the rounding, which is at most the tolerance.
    double needed = worst >= SWAMPED ? 0 : Math.min(tolerance, worstRounding) * AIM / worst;
    int exponent = (int) Math.floor(Math.log10(Math.max(needed, Tolerance.FINEST)));
    return "load the model with --tolerance 1e%d in place of %s"
        .formatted(exponent, Tolerance.format(tolerance));
  }
}
