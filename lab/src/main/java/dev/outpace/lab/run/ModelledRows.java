package dev.outpace.lab.run;

import dev.outpace.coding.model.ClusterQueue;
import dev.outpace.coding.model.Latency;
import dev.outpace.coding.model.QueuedRequest;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sets each request of one run beside its model, and makes it a row. Where requests can meet on a
 * paced cluster, they go through a {@link ClusterQueue} at their real send times, and a row is held
 * back until the model has got past its end. For one thread.
 */
final class ModelledRows {
  private record Ended(Outcome outcome, QueuedRequest modelled) {}

  private final Trial trial;
  private final long originNanos;
  private final Consumer<Row> rows;
  private final @Nullable ClusterQueue queue;
  private final Map<List<Long>, QueuedRequest> flying = new HashMap<>();
  private final List<Ended> held = new ArrayList<>();
  private final ModelledSeries series = new ModelledSeries();
  private long lastSentNanos;

  /** {@code originNanos} is the start of the point. */
  ModelledRows(Trial trial, long originNanos, Consumer<Row> rows) {
    this.trial = trial;
    this.originNanos = originNanos;
    this.rows = rows;
    this.queue =
        trial.paced() && trial.load().concurrent()
            ? new ClusterQueue(trial.setting().edges())
            : null;
  }

  void sent(Call call, long intendedNanos) {
    if (queue != null) {
      // A closed loop orders each send a little ahead, by a margin that can shrink.
      lastSentNanos = Math.max(lastSentNanos, intendedNanos - originNanos);
      flying.put(
          key(call),
          queue
              .add(call.arm().model(), lastSentNanos, call.delayNanos())
              .withTimeout(trial.timeout().toNanos()));
      release();
    }
  }

  void ended(Outcome outcome) {
    QueuedRequest modelled = flying.remove(key(outcome.call()));
    if (modelled == null) {
      rows.accept(row(outcome, series.alone(outcome.call())));
    } else {
      held.add(new Ended(outcome, modelled));
      release();
    }
  }

  /** No more requests are sent. */
  void finish() {
    if (queue != null) {
      queue.drain();
      release();
    }
  }

  private void release() {
    for (Iterator<Ended> each = held.iterator(); each.hasNext(); ) {
      Ended ended = each.next();
      if (ended.modelled().settled()) {
        each.remove();
        rows.accept(row(ended.outcome(), ended.modelled().latency()));
      }
    }
  }

  private Row row(Outcome outcome, Latency model) {
    return outcome.row(trial, originNanos, model, series.inPaper(outcome.call()));
  }

  private static List<Long> key(Call call) {
    return List.of((long) call.arm().index(), call.request());
  }
}
