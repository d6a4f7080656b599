package dev.outpace.lab.run;

import com.google.common.primitives.Longs;
import dev.outpace.coding.scheme.Design;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Requests for the JIT compilers. They are the experiment's own with emulated time shrunk, so that
 * many fit in and yet every timer and branch is used.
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

  private final Trial trial;
  private final List<Arm> arms;
  private final double lengthNanos;

  private long sent;
  private long streak;

  WarmUpCalls(Trial trial, List<Arm> arms, Duration length) {
    this.trial = trial;
    this.arms = arms;
    this.lengthNanos = (double) length.toNanos();
  }

  @Override
  public @Nullable Call next(long elapsedNanos) {
    double left = lengthNanos - (double) elapsedNanos;
    if (left <= 0 && (streak >= arms.size() || left < -OVERTIME_NANOS)) {
      return null;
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
    return new Call(arm, round + 1, shrunk(full, work, waits));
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
