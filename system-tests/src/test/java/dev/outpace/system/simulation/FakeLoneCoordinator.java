package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.v1.Revision;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** A cluster's only coordinator, whose disk holds any number of models, and the size. */
final class FakeLoneCoordinator extends FakeHub {
  private final Map<String, Sample> models = new TreeMap<>();
  private Revision revision = Revision.getDefaultInstance();

  FakeLoneCoordinator(Timeline time) {
    super(time);
  }

  void startIfDead() {
    if (!alive()) {
      boot(FakeGroup.EDGES);
      serve();
      core.start();
    }
  }

  @Override
  Sample current() {
    return models.values().iterator().next();
  }

  /** As {@link FakeReplica#change}. */
  CompletableFuture<Boolean> change(Sample sample, Edit edit) {
    Model model = sample == null ? null : sample.model();
    FakeProcess life = process;
    return later(life)
        .thenCompose(due -> model == null ? later(life) : core.stage(model))
        .thenCompose(placed -> later(life))
        .thenApply(due -> commit(sample, edit))
        .whenComplete(
            (done, refusal) -> {
              if (model != null) {
                life.after(0, () -> core.unstage(model));
              }
            });
  }

  private boolean commit(Sample sample, Edit edit) {
    Revision.Builder next = revision.toBuilder();
    edit.applyTo(next);
    revision = next.build();
    if (sample != null) {
      models.put(sample.model().name(), sample);
    }
    serve();
    return true;
  }

  private void serve() {
    models.values().forEach(sample -> core.publish(sample.model()));
    if (revision.getEdges() > 0) {
      core.resize(revision.getEdges());
    }
  }

  private CompletableFuture<Boolean> later(FakeProcess life) {
    CompletableFuture<Boolean> due = new CompletableFuture<>();
    life.after(time.jitter(20 * MILLI), () -> due.complete(true));
    return due;
  }
}
