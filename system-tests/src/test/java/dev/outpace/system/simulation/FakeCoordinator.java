package dev.outpace.system.simulation;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.batch.Emulator;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.SplittableRandom;

/** The real coordinator core, with a disk that outlives its process. */
final class FakeCoordinator {
  private final Timeline time;
  private final SplittableRandom random;
  FakeProcess process;
  CoordinatorCore core;
  Sample stored;
  private FakeProcess loadingIn;

  FakeCoordinator(Timeline time, SplittableRandom random) {
    this.time = time;
    this.random = random;
  }

  void startIfDead() {
    if (process != null && process.alive()) {
      return;
    }
    process = new FakeProcess(time, random);
    core =
        new CoordinatorCore(
            process,
            new CoordinatorCore.Options(
                Sample.EDGES, 3, 2 * Timeline.MILLI, 1 << 30, random.nextLong(), Emulator.NONE),
            new CompositeMeterRegistry());
    if (stored != null) {
      core.publish(stored.model());
    }
    core.start();
  }

  void load(Sample sample) {
    FakeProcess life = process;
    life.run(
        () -> {
          if (life.equals(loadingIn) || core.version(sample.model().version()).isPresent()) {
            return;
          }
          loadingIn = life;
          var unused =
              core.stage(sample.model())
                  .whenComplete(
                      (placed, refusal) ->
                          life.after(
                              random.nextLong(20 * Timeline.MILLI),
                              () -> commit(sample, refusal == null)));
        });
  }

  private void commit(Sample sample, boolean placed) {
    loadingIn = null;
    if (placed) {
      stored = sample;
      core.publish(sample.model());
    } else {
      core.unstage(sample.model());
    }
  }
}
