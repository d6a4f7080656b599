package dev.outpace.lab.run;

import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.Emulation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Requests for the JIT compilers. They are the experiment's own with emulated time shrunk, so that
 * many fit in and yet every timer and branch is used.
 */
final class WarmUpCalls implements Call.Source {
  /** What the slowest node's delay and work are shrunk to. */
  private static final double SHORT_NANOS = 2e6;

  /** Now and then nodes get enough time to run ahead of their pace and wait for it. */
  private static final double ROOMY_NANOS = 20e6;

  private static final int ROOMY_EVERY = 8;

  /** The last stretch leaves the cores idle enough for the compilers to catch up. */
  private static final double CALM_NANOS = 100e6;

  private static final double CALM_SHARE = 0.15;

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
    return new Call(arm, round + 1, shrunk(full, arm.design().longestQueueRows(), span));
  }

  /** Takes the outcome of the last call. */
  void ended(boolean answered) {
    streak = answered ? streak + 1 : 0;
  }

  private static Emulation shrunk(Emulation full, int queueRows, double spanNanos) {
    double longest = spanNanos;
    for (int node = 0; node < full.getDelayNanosCount(); node++) {
      double work = queueRows * (full.getProductNanos(node) + full.getTransmissionNanos());
      longest = Math.max(longest, (double) full.getDelayNanos(node) + work);
    }
    double factor = spanNanos / longest;
    Emulation.Builder shrunk =
        Emulation.newBuilder().setTransmissionNanos(full.getTransmissionNanos() * factor);
    for (int node = 0; node < full.getDelayNanosCount(); node++) {
      shrunk.addDelayNanos((long) ((double) full.getDelayNanos(node) * factor));
      shrunk.addProductNanos(full.getProductNanos(node) * factor);
    }
    return shrunk.build();
  }
}
