package dev.outpace.system.simulation;

/** A cluster's only coordinator, with a disk that outlives its process. */
final class FakeCoordinator extends FakeHub {
  Sample stored;
  private FakeProcess loadingIn;

  FakeCoordinator(Timeline time, Sample stored) {
    super(time);
    this.stored = stored;
  }

  void startIfDead() {
    if (alive()) {
      return;
    }
    boot(stored.model().design().edges());
    core.publish(stored.model());
    core.start();
  }

  @Override
  Sample current() {
    return stored;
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
