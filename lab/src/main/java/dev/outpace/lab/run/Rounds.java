package dev.outpace.lab.run;

import dev.outpace.lab.experiment.Load;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.Emulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The counted requests. In round n every arm gets request n, on the same delays. The order is
 * shuffled, so that no arm always inherits the caches and leftovers of the same other.
 */
final class Rounds implements Call.Source {
  private final Trial trial;
  private final List<Arm> order;
  private final Random random;
  private Emulation emulation = Emulation.getDefaultInstance();
  private long request;
  private int turn;
  private long elapsedNanos;

  Rounds(Trial trial, List<Arm> arms) {
    this.trial = trial;
    this.order = new ArrayList<>(arms);
    this.random = new Random(trial.seed());
    this.turn = arms.size();
  }

  @Override
  public @Nullable Call next(long elapsedNanos) {
    this.elapsedNanos = elapsedNanos;
    if (turn == order.size()) {
      if (progress() >= 1) {
        return null;
      }
      long[] delays = trial.setting().delayNanos(trial.seed(), request++);
      emulation = Emulations.of(trial.setting(), delays, trial.paced());
      Collections.shuffle(order, random);
      turn = 0;
    }
    return new Call(order.get(turn++), request, emulation);
  }

  /** From 0 to 1. */
  double progress() {
    Load load = trial.load();
    double byTime = (double) elapsedNanos / (double) load.length().toNanos();
    return Math.min(1, Math.max((double) request / (double) load.requests(), byTime));
  }
}
