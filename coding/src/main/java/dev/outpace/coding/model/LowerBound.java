package dev.outpace.coding.model;

import dev.outpace.coding.scheme.DecodeSite;
import java.util.Arrays;

/**
 * The lower bounds of Section VI on the latency of any scheme, for given delays. As in the downlink
 * itself, no diversity counts for more than u. Links and other requests only add time, so the
 * bounds hold with them too. Immutable.
 *
 * <pre>
 * Lemma 1    Lc(p) = min {t : Σj min(⌊(t - Λj)⁺ / δ⌋, μj k) = p}
 * Theorem 1  at the user:  τ ≥ min over p of  Lc(p) + Ld(p),  with Ld from Lemma 2
 * Theorem 2  at the edge:  τ ≥ Lc(k) + u k log2(q) / (ν e)
 * </pre>
 */
public final class LowerBound {
  /**
   * Where the latency is flat to this share over more than {@link #WIDE} products, the search takes
   * its floor, which errs on the low side, rather than try each product.
   */
  private static final double FLAT = 1e-4;

  private static final int WIDE = 1000;

  private final Setting setting;
  private final double[] steps;
  private final int[] chunks;
  private final int[] queues;
  private final double transmissionNanos;

  private LowerBound(Setting setting) {
    this.setting = setting;
    transmissionNanos = setting.transmissionNanos();
    steps = Timeline.steps(setting, 1);
    chunks = CostBasis.paper().chunks(setting, 1);
    // Rounding μk up keeps the bound below designs that pad W.
    queues = new int[setting.edges()];
    Arrays.setAll(
        queues,
        node -> (int) Math.ceil(setting.usableStorage(node) * setting.rows() * (1 - 1e-12)));
  }

  public static LowerBound of(Setting setting) {
    return new LowerBound(setting);
  }

  /**
   * The bound for one request, at the setting's decoding site.
   *
   * @param delayNanos the delays as injected, so already stretched by the time scale
   */
  public double millis(long[] delayNanos) {
    int rows = setting.rows();
    Timeline timeline = new Timeline(steps, chunks);
    for (int node = 0; node < queues.length; node++) {
      timeline.extend(node, queues[node], (double) delayNanos[node]);
    }
    double first = timeline.earliest(done -> Timeline.total(done) >= rows, rows);
    if (setting.decodeAt() == DecodeSite.EDGE) {
      return (first + downlinkNanos(Long.MAX_VALUE)) / 1e6;
    }
    double atFirst = first + downlinkNanos(Timeline.total(timeline.done(first)));
    return least(timeline, first, atFirst, atFirst) / 1e6;
  }

  /** Theorem 1's minimum over p, by branch and bound on the moment of the stop. */
  private double least(Timeline timeline, double after, double until, double best) {
    int[] before = timeline.done(after);
    double from = timeline.next(before);
    if (from > until) {
      return best;
    }
    int[] done = timeline.done(until);
    double to = timeline.last(done);
    double downlink = downlinkNanos(Timeline.total(done));
    double found = Math.min(best, to + downlink);
    double floor = from + downlink + leastPenalty(before, done);
    boolean wide = Timeline.total(done) - Timeline.total(before) > WIDE;
    if (floor >= (wide ? found * (1 - FLAT) : found)) {
      return Math.min(found, floor);
    }
    double middle = Math.min(from + (to - from) / 2, Math.nextDown(to));
    // The half at the better end goes first, so that what it finds cuts off the other.
    return to + downlink < from + downlinkNanos(Timeline.total(before) + 1)
        ? least(timeline, after, middle, least(timeline, middle, to, found))
        : least(timeline, middle, to, least(timeline, after, middle, found));
  }

  /**
   * Each product that comes between two vectors must be waited for, at the rate of the nodes that
   * are busy then, or done without, which lengthens the downlink by no less than the last one does.
   */
  private double leastPenalty(int[] before, int[] after) {
    long products = 0;
    double rate = 0;
    for (int node = 0; node < steps.length; node++) {
      if (after[node] > before[node]) {
        // A node's first product may come at once.
        products += after[node] - before[node] - 1;
        rate += 1 / steps[node];
      }
    }
    long total = Timeline.total(after);
    return (double) products * Math.min(1 / rate, downlinkNanos(total - 1) - downlinkNanos(total));
  }

  /**
   * Lemma 2: p products are best spread evenly over k rows. With m = ⌊p/k⌋, that gives p - mk rows
   * the diversity m + 1 and the others m, in the sum of equation (5).
   */
  private double downlinkNanos(long products) {
    long rows = setting.rows();
    long useful = Math.min(products, rows * Math.min(setting.edges(), setting.users()));
    long diversity = useful / rows;
    long above = useful % rows;
    return ((double) (rows - above) / diversity + above / (diversity + 1.0)) * transmissionNanos;
  }
}
