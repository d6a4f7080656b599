package dev.outpace.system.simulation;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.batch.Emulator;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;

/** The real coordinator core, with a disk that outlives its process. */
final class FakeCoordinator {
  static final int BATCH_VECTORS = 3;

  private final Timeline time;
  FakeProcess process;
  CoordinatorCore core;
  Sample stored;
  private FakeProcess loadingIn;

  FakeCoordinator(Timeline time, Sample stored) {
    this.time = time;
    this.stored = stored;
  }

  void startIfDead() {
    if (process != null && process.alive()) {
      return;
    }
    process = new FakeProcess(time);
    core =
        new CoordinatorCore(
            process,
            new CoordinatorCore.Options(
                stored.model().design().edges(),
                BATCH_VECTORS,
                2 * Timeline.MILLI,
                1 << 30,
                time.random.nextLong(),
                Emulator.NONE),
            new CompositeMeterRegistry());
    core.publish(stored.model());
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
                              time.jitter(20 * Timeline.MILLI),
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
