package dev.outpace.coding.code.lt;

import dev.outpace.coding.BadInputException;

/**
 * The robust soliton degree distribution, Ω of Section III-A. Before normalising, degree d has the
 * sum of two weights. Stored shards depend on every rounding here.
 *
 * <pre>
 * ideal(d) = 1 / k  if d = 1,      else 1 / (d (d - 1))
 * added(d) = 1 / (d γ)  if d &lt; γ,   ln(k / (γ ζ)) / γ  if d = γ,   else 0
 * </pre>
 *
 * @param sourceSymbols k
 * @param spike γ, the degree of the spike
 * @param zeta ζ, which bounds the probability that peeling alone fails
 */
public record RobustSoliton(int sourceSymbols, int spike, double zeta) {
  public RobustSoliton {
    check(sourceSymbols, spike, zeta);
  }

  static void check(int sourceSymbols, int spike, double zeta) {
    if (spike < 1 || spike > sourceSymbols) {
      throw new BadInputException(
          "An LT code of %d rows cannot have its spike at %d; give a degree from 1 to %d."
              .formatted(sourceSymbols, spike, sourceSymbols));
    }
    if (!(zeta >= 1e-300 && zeta < 1)) {
      throw new BadInputException(
          "An LT code cannot have zeta " + zeta + "; give a probability from 1e-300 to below 1.");
    }
  }

  /** The mean number of source symbols in a coded symbol. */
  public double meanDegree() {
    double sum = 0;
    for (int degree = 1; degree <= sourceSymbols; degree++) {
      sum += degree * weight(degree);
    }
    return sum / totalWeight();
  }

  /** The ideal soliton, whose weights sum to 1. */
  static double idealWeight(int sourceSymbols, int degree) {
    return degree == 1 ? 1.0 / sourceSymbols : 1.0 / ((double) degree * (degree - 1));
  }

  /** What the robust soliton adds to the ideal one before normalising. */
  double addedWeight(int degree) {
    if (degree == spike) {
      return StrictMath.log((double) sourceSymbols / spike / zeta) / spike;
    }
    return degree < spike ? 1.0 / ((double) degree * spike) : 0;
  }

  public double weight(int degree) {
    return idealWeight(sourceSymbols, degree) + addedWeight(degree);
  }

  public double totalWeight() {
    double sum = 1;
    for (int degree = 1; degree <= spike; degree++) {
      sum += addedWeight(degree);
    }
    return sum;
  }
}
