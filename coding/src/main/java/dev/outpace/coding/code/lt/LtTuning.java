package dev.outpace.coding.code.lt;

import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A degree distribution, and an overhead at which its {@link FailureBound} meets {@link #TARGET}.
 *
 * @param spike γ of Section III-A
 * @param zeta ζ of Section III-A
 * @param overhead φ′ of Section IV: the symbols beyond k that the stopping rule waits for
 */
public record LtTuning(int spike, double zeta, int overhead) {
  /** The paper's limit on the probability that k + φ′ symbols do not decode. */
  public static final double TARGET = 1e-5;

  /** Spikes in units of √k, best first. The first is the paper's at k = 10,000. */
  private static final double[] SPIKE_SCALES = {2.2, 1.5, 3, 1, 4.5, 0.7};

  /** From the sparsest code to the densest. */
  private static final double[] ZETAS = {
    0.5, 0.1, 3e-2, 1e-2, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10, 1e-12
  };

  /** The paper's overhead, 0.2k, rounded up. */
  public static int defaultOverhead(int sourceSymbols) {
    return Math.toIntExact((sourceSymbols + 4L) / 5);
  }

  /**
   * The default distribution, at the requested overhead or the least above it that meets the bound.
   *
   * @param fieldOrder q in the bound (11); 2 for the codes as built, in both arithmetics
   * @return empty where k is too small for an LT code to help: even k / 2 extra symbols would not
   *     do
   */
  public static Optional<LtTuning> choose(int sourceSymbols, int overhead, long fieldOrder) {
    return choose(sourceSymbols, overhead, fieldOrder, TARGET);
  }

  /** As {@link #choose(int, int, long)}, for another limit on the failure probability. */
  public static Optional<LtTuning> choose(
      int sourceSymbols, int overhead, long fieldOrder, double target) {
    Limit bound = new Limit(new FailureBound(sourceSymbols, fieldOrder), target);
    int enough = sourceSymbols / 2;
    if (enough == 0 || first(bound, sourceSymbols, enough).isEmpty()) {
      return Optional.empty();
    }
    int tooFew = Math.max(overhead, 0);
    Optional<LtTuning> requested = first(bound, sourceSymbols, tooFew);
    if (requested.isPresent()) {
      return requested;
    }
    while (enough - tooFew > 1) {
      int middle = (tooFew + enough) >>> 1;
      if (first(bound, sourceSymbols, middle).isPresent()) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return first(bound, sourceSymbols, enough);
  }

  /**
   * Distributions that meet the bound at exactly this overhead, by rising mean degree: the sparsest
   * for each of a few spikes, and the paper's own.
   */
  public static List<LtTuning> candidates(int sourceSymbols, int overhead, long fieldOrder) {
    return candidates(sourceSymbols, overhead, fieldOrder, TARGET);
  }

  /** As {@link #candidates(int, int, long)}, for another limit on the failure probability. */
  public static List<LtTuning> candidates(
      int sourceSymbols, int overhead, long fieldOrder, double target) {
    Limit bound = new Limit(new FailureBound(sourceSymbols, fieldOrder), target);
    List<LtTuning> found = new ArrayList<>();
    for (int spike : spikes(sourceSymbols)) {
      sparsest(bound, spike, overhead).ifPresent(found::add);
    }
    Stream.of(new LtTuning(220, 1e-2, overhead), new LtTuning(210, 1e-4, overhead))
        .filter(paper -> paper.spike <= sourceSymbols && paper.meets(bound))
        .forEach(found::add);
    return found.stream()
        .distinct()
        .sorted(
            Comparator.comparingDouble(
                tuning -> new RobustSoliton(sourceSymbols, tuning.spike, tuning.zeta).meanDegree()))
        .toList();
  }

  /** The code with this distribution. */
  public LtSpec code(int sourceSymbols, int symbols, long seed) {
    return new LtSpec(sourceSymbols, symbols, spike, zeta, seed);
  }

  private record Limit(FailureBound bound, double target) {
    Limit {
      if (!(target > 0 && target < 1)) {
        throw new BadInputException(
            "A failure probability cannot be " + target + "; give one above 0 and below 1.");
      }
    }
  }

  private boolean meets(Limit limit) {
    return limit.bound.meets(spike, zeta, overhead, limit.target);
  }

  private static Optional<LtTuning> first(Limit bound, int sourceSymbols, int overhead) {
    return spikes(sourceSymbols).stream()
        .flatMap(spike -> sparsest(bound, spike, overhead).stream())
        .findFirst();
  }

  private static Optional<LtTuning> sparsest(Limit bound, int spike, int overhead) {
    return DoubleStream.of(ZETAS)
        .mapToObj(zeta -> new LtTuning(spike, zeta, overhead))
        .filter(tuning -> tuning.meets(bound))
        .findFirst();
  }

  private static List<Integer> spikes(int sourceSymbols) {
    return DoubleStream.of(SPIKE_SCALES)
        .mapToObj(
            scale -> (int) Math.min(sourceSymbols, Math.round(scale * Math.sqrt(sourceSymbols))))
        .distinct()
        .toList();
  }
}
