package dev.outpace.coding.code.lt;

import dev.outpace.coding.BadInputException;
import java.util.HashMap;
import java.util.Map;

/**
 * The upper bound (11) on the probability that an LT code fails under maximum-likelihood decoding
 * from k + φ symbols. It is a sum over the weight i of a non-zero word that all of them might miss.
 * Here h_d is the Krawtchouk polynomial of degree d.
 *
 * <pre>
 * (11)  PF(φ) ≤ Σ_i C(k, i) (q - 1)^(i - 1) (1/q + (q - 1)/q Σ_d Ω_d h_d(i; k) / h_d(0; k))^(k + φ)
 * </pre>
 *
 * <p>An instance remembers the work that all distributions of one k share. It is for one thread.
 */
public final class FailureBound {
  /** Ranges of terms this many nats below the sum so far are left out. */
  private static final double NEGLIGIBLE_NATS = 25;

  private final int sourceSymbols;
  private final double order;
  private final Krawtchouk polynomials;
  private final double[] logFactorials;
  private final Map<Integer, Double> idealSums = new HashMap<>();

  /**
   * Prepares the bound for one size and field.
   *
   * @param sourceSymbols k
   * @param fieldOrder q; the codes as built have coefficients 0 and 1, so 2 describes them in both
   *     arithmetics
   */
  public FailureBound(int sourceSymbols, long fieldOrder) {
    if (sourceSymbols < 1 || fieldOrder < 2) {
      throw new BadInputException(
          "No LT code has k = %d and q = %d; give k of at least 1 and q of at least 2."
              .formatted(sourceSymbols, fieldOrder));
    }
    this.sourceSymbols = sourceSymbols;
    this.order = (double) fieldOrder;
    this.polynomials = new Krawtchouk(sourceSymbols, order);
    this.logFactorials = new double[sourceSymbols + 1];
    for (int i = 2; i <= sourceSymbols; i++) {
      logFactorials[i] = logFactorials[i - 1] + Math.log(i);
    }
  }

  /** The bound for the robust soliton (γ, ζ) at k + φ symbols, or 1 where it is above 1. */
  public double at(int spike, double zeta, int overhead) {
    return Math.min(1, new Sum(spike, zeta, overhead, 1).total());
  }

  /** Whether the bound is at most {@code target}; quick to say no. */
  boolean meets(int spike, double zeta, int overhead, double target) {
    return new Sum(spike, zeta, overhead, target).total() <= target;
  }

  /** One evaluation, which is given up once it passes a ceiling. */
  private final class Sum {
    private final RobustSoliton degrees;
    private final double totalWeight;
    private final double received;
    private final double ceiling;
    private double total;

    Sum(int spike, double zeta, int overhead, double ceiling) {
      this.degrees = new RobustSoliton(sourceSymbols, spike, zeta);
      this.totalWeight = degrees.totalWeight();
      this.received = (double) sourceSymbols + overhead;
      this.ceiling = ceiling;
    }

    double total() {
      double first = addTerm(1);
      if (sourceSymbols > 1) {
        addBetween(1, first, sourceSymbols, addTerm(sourceSymbols));
      }
      return total;
    }

    /**
     * Adds the terms strictly between two that are known. Their logarithms rise above the chord by
     * no more than the binomial's curvature allows, so most ranges are dismissed whole.
     */
    private void addBetween(int low, double logLow, int high, double logHigh) {
      double width = high - low;
      if (width < 2 || total > ceiling) {
        return;
      }
      double curvature = 1.0 / low + 1.0 / (sourceSymbols - high + 1);
      double logMost = Math.max(logLow, logHigh) + curvature * width * width / 8 + Math.log(width);
      if (logMost < Math.log(Math.max(total, Double.MIN_NORMAL)) - NEGLIGIBLE_NATS) {
        return;
      }
      int middle = (low + high) >>> 1;
      double logMiddle = addTerm(middle);
      addBetween(low, logLow, middle, logMiddle);
      addBetween(middle, logMiddle, high, logHigh);
    }

    /**
     * Adds term i of (11), computed in logarithms because its factors overflow, and returns its
     * logarithm.
     */
    private double addTerm(int weight) {
      double ideal = idealSums.computeIfAbsent(weight, FailureBound.this::idealSum);
      double added = polynomials.sum(weight, degrees.spike(), degrees::addedWeight);
      double missed = (1 + (order - 1) * (ideal + added) / totalWeight) / order;
      double logTerm =
          logFactorials[sourceSymbols]
              - logFactorials[weight]
              - logFactorials[sourceSymbols - weight]
              + (weight - 1) * Math.log(order - 1)
              + received * Math.log(Math.max(missed, 0));
      total += Math.exp(logTerm);
      return logTerm;
    }
  }

  private double idealSum(int weight) {
    return polynomials.sum(
        weight, sourceSymbols, degree -> RobustSoliton.idealWeight(sourceSymbols, degree));
  }
}
