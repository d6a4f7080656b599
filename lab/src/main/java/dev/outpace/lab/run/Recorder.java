package dev.outpace.lab.run;

import dev.outpace.client.link.Inferences;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Row;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Models the counted requests of one run and writes them down. An open loop must send on time, so
 * there this has a thread of its own. A closed loop does it between requests, where it disturbs
 * none.
 */
final class Recorder implements Outcome.Sink, Closeable {
  private final ModelledRows rows;
  private final Runnable onEnded;
  private final @Nullable ExecutorService thread;

  /** The last step. After one has failed, those behind it fail alike. */
  private CompletableFuture<Void> steps = CompletableFuture.completedFuture(null);

  Recorder(Trial trial, long originNanos, Journal journal, Runnable onEnded) {
    this.rows = new ModelledRows(trial, originNanos, row -> write(journal, row));
    this.onEnded = onEnded;
    this.thread = trial.load().open() ? Executors.newSingleThreadExecutor() : null;
  }

  private static void write(Journal journal, Row row) {
    try {
      journal.add(row, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  @Override
  public void sent(Call call, long intendedNanos) {
    run(() -> rows.sent(call, intendedNanos));
  }

  @Override
  public void accept(Outcome outcome) {
    run(() -> rows.ended(outcome));
    onEnded.run();
  }

  private void run(Runnable step) {
    steps = thread == null ? steps.thenRun(step) : steps.thenRunAsync(step, thread);
    if (steps.isCompletedExceptionally()) {
      Inferences.await(steps);
    }
  }

  /** Writes every request that has ended. */
  @Override
  public void close() {
    try {
      if (!steps.isCompletedExceptionally()) {
        run(rows::finish);
        Inferences.await(steps);
      }
    } finally {
      if (thread != null) {
        thread.shutdown();
      }
    }
  }
}
