package dev.outpace.coding.model;

import dev.outpace.coding.scheme.DecodeSite;

/**
 * The paper's two lower bounds on the latency of any scheme, for given delays. As in the downlink
 * itself, no diversity counts for more than u. Immutable.
 */
public final class LowerBound {
  private final Setting setting;
  private final double[] steps;
  private final int queue;

  private LowerBound(Setting setting) {
    this.setting = setting;
    steps = Timeline.steps(setting, 1);
    // Rounding μk up keeps the bound below designs that pad W.
    queue = (int) Math.ceil(setting.usableStorage() * setting.rows() * (1 - 1e-12));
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
    Timeline timeline = new Timeline(delayNanos, steps, queue, queue);
    double first = timeline.earliest(done -> Timeline.total(done) >= rows, rows);
    if (setting.decodeAt() == DecodeSite.EDGE) {
      return (first + downlinkNanos(Long.MAX_VALUE)) / 1e6;
    }
    double atFirst = first + downlinkNanos(Timeline.total(timeline.done(first)));
    return least(timeline, first, atFirst, atFirst) / 1e6;
  }

  /**
   * The second theorem's minimum over p, by branch and bound on the moment of the stop: no stop
   * between two moments beats the earlier moment with the later one's downlink.
   */
  private double least(Timeline timeline, double after, double until, double best) {
    double from = timeline.next(timeline.done(after));
    if (from > until) {
      return best;
    }
    int[] done = timeline.done(until);
    double to = timeline.last(done);
    double downlink = downlinkNanos(Timeline.total(done));
    double found = Math.min(best, to + downlink);
    if (from + downlink >= found) {
      return found;
    }
    double middle = Math.min(from + (to - from) / 2, Math.nextDown(to));
    return least(timeline, middle, to, least(timeline, after, middle, found));
  }

  /** The second lemma: p products are best spread evenly over k rows. */
  private double downlinkNanos(long products) {
    long rows = setting.rows();
    long useful = Math.min(products, rows * Math.min(setting.edges(), setting.users()));
    long diversity = useful / rows;
    long above = useful % rows;
    return ((double) (rows - above) / diversity + above / (diversity + 1.0))
        * setting.transmissionNanos();
  }
}
