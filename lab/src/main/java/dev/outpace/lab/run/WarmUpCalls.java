package dev.outpace.lab.run;

import com.google.common.primitives.Longs;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Requests for the JIT compilers. They are the experiment's own with emulated time shrunk, so that
 * many fit in and yet every timer and branch is used. Hedges do not learn from those, so a design
 * whose hedge follows recent times then gets some requests at full length.
 */
final class WarmUpCalls implements Call.Source {
  /** What the longest delay, and an even share of the work, are shrunk to. It is a few chunks. */
  private static final double SHORT_NANOS = 3e6;

  /** Now and then some nodes are late enough to stay silent. */
  private static final double ROOMY_NANOS = 15e6;

  private static final int ROOMY_EVERY = 8;

  /** The last stretch leaves the cores idle enough for the compilers to catch up. */
  private static final double CALM_NANOS = 100e6;

  private static final double CALM_SHARE = 0.08;

  /** A cluster that has not yet answered a whole round gets up to this much longer. */
  private static final double OVERTIME_NANOS = 15e9;

  /** Heads enough to steady a 95th percentile. */
  private static final int HEDGE_HEADS = 100;

  private final Trial trial;
  private final List<Arm> arms;
  private final double lengthNanos;
  private final Deque<Arm> hedgeLessons = new ArrayDeque<>();
  private long sent;
  private long streak;

  WarmUpCalls(Trial trial, List<Arm> arms, Duration length) {
    this.trial = trial;
    this.arms = arms;
    this.lengthNanos = (double) length.toNanos();
    int requests = (HEDGE_HEADS + trial.setting().edges() - 1) / trial.setting().edges();
    Set<Design> seen = new HashSet<>();
    for (Arm arm : arms) {
      Hedge hedge = arm.design().hedge();
      if (hedge != null && hedge.afterNanos() == 0 && seen.add(arm.design())) {
        hedgeLessons.addAll(Collections.nCopies(requests, arm));
      }
    }
  }

  @Override
  public @Nullable Call next(long elapsedNanos) {
    double left = lengthNanos - (double) elapsedNanos;
    if (left <= 0 && (streak >= arms.size() || left < -OVERTIME_NANOS)) {
      return streak == 0 ? null : atFullLength(hedgeLessons.poll());
    }
    long round = sent / arms.size();
    Arm arm = arms.get((int) (sent++ % arms.size()));
    double span =
        left > 0 && left < CALM_SHARE * lengthNanos
            ? CALM_NANOS
            : round % ROOMY_EVERY == ROOMY_EVERY - 1 ? ROOMY_NANOS : SHORT_NANOS;
    long[] delays = trial.setting().delayNanos(~trial.seed(), sent);
    Emulation full = Emulations.of(trial.setting(), delays, trial.paced());
    double linkNanos = arm.model().latency(delays).linkMillis() * 1e6;
    double work = Math.min(1, span / (shareNanos(full, arm.design()) + linkNanos));
    double waits = Math.min(1, span / (double) Longs.max(delays));
    return new Call(arm, round + 1, shrunk(full, work, waits), true);
  }

  private @Nullable Call atFullLength(@Nullable Arm arm) {
    long[] delays = trial.setting().delayNanos(~trial.seed(), ++sent);
    return arm == null
        ? null
        : new Call(arm, sent, Emulations.of(trial.setting(), delays, trial.paced()), false);
  }

  /** Takes the outcome of the last call. */
  void ended(boolean answered) {
    streak = answered ? streak + 1 : 0;
  }

  /** The time that the slowest node takes for an even share of W. */
  private static double shareNanos(Emulation full, Design design) {
    double slowest =
        full.getProductNanosList().stream().mapToDouble(nanos -> nanos).max().orElse(0);
    return (slowest + full.getTransmissionNanos()) * design.rows() / design.edges();
  }

  private static Emulation shrunk(Emulation full, double factor, double delayFactor) {
    Emulation.Builder shrunk =
        Emulation.newBuilder().setTransmissionNanos(full.getTransmissionNanos() * factor);
    for (int node = 0; node < full.getDelayNanosCount(); node++) {
      shrunk.addDelayNanos((long) ((double) full.getDelayNanos(node) * delayFactor));
      shrunk.addProductNanos(full.getProductNanos(node) * factor);
    }
    for (EmulatedLink link : full.getLinksList()) {
      shrunk.addLinks(
          EmulatedLink.newBuilder()
              .setBitsPerSecond(link.getBitsPerSecond() / factor)
              .setDelayNanos((long) ((double) link.getDelayNanos() * factor)));
    }
    return shrunk.build();
  }
}
