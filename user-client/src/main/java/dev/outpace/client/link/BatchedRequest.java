package dev.outpace.client.link;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** One request against one version of a model, spread over batches of which a few fly at once. */
final class BatchedRequest {
  private static final int MOST_IN_FLIGHT = 4;

  /** The vectors from {@code from} up to {@code to}, whose lanes take this many rows. */
  private record Slice(int from, int to, int rows) {}

  private final Connection connection;
  private final Executor pool;
  private final RemoteModel model;
  private final Inferences.Job job;
  private final BooleanSupplier abandoned;
  private final Lanes[] lanes;
  private final double[][] answers;
  private final List<Slice> slices = new ArrayList<>();
  private final AtomicInteger nextSlice = new AtomicInteger();
  private final AtomicInteger answered = new AtomicInteger();
  private final CompletableFuture<double[][]> result = new CompletableFuture<>();

  /** Throws a {@link BadInputException} for a vector that the model cannot take. */
  BatchedRequest(
      Connection connection,
      Executor pool,
      RemoteModel model,
      Inferences.Job job,
      BooleanSupplier abandoned) {
    this.connection = connection;
    this.pool = pool;
    this.model = model;
    this.job = job;
    this.abandoned = abandoned;
    lanes = new Lanes[job.vectors().length];
    answers = new double[lanes.length][];
    int from = 0;
    int rows = 0;
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = model.scaling().split(job.vectors()[i], job.vectorName().apply(i));
      if (rows > 0 && rows + lanes[i].matrix().rows() > model.batchVectors()) {
        slices.add(new Slice(from, i, rows));
        from = i;
        rows = 0;
      }
      rows += lanes[i].matrix().rows();
    }
    slices.add(new Slice(from, lanes.length, rows));
  }

  CompletableFuture<double[][]> start(Duration timeout) {
    if (lanes.length == 0) {
      return CompletableFuture.completedFuture(answers);
    }
    // Large batches go one at a time, to stay within the coordinator's memory for requests.
    int room = model.maxVectors() / (MOST_IN_FLIGHT * model.batchVectors());
    for (int i = 0; i < Math.max(1, Math.min(MOST_IN_FLIGHT, room)); i++) {
      sendNext(timeout);
    }
    return result;
  }

  private void sendNext(Duration timeout) {
    int index = nextSlice.getAndIncrement();
    if (index >= slices.size() || result.isDone() || abandoned.getAsBoolean()) {
      return;
    }
    Slice slice = slices.get(index);
    Matrix x = model.arithmetic().zeros(slice.rows(), model.cols());
    for (int i = slice.from(), at = 0; i < slice.to(); i++) {
      x.copyRows(at, lanes[i].matrix(), 0, lanes[i].matrix().rows());
      at += lanes[i].matrix().rows();
    }
    var unused =
        connection
            .query(model, x, job.terms(), timeout)
            .whenCompleteAsync(
                (reply, error) -> {
                  if (error != null) {
                    result.completeExceptionally(error);
                    return;
                  }
                  try {
                    sendNext(job.timeout());
                    collect(slice, reply.y());
                  } catch (RuntimeException | Error e) {
                    result.completeExceptionally(e);
                  }
                },
                pool);
  }

  private void collect(Slice slice, Matrix y) {
    for (int i = slice.from(), at = 0; i < slice.to(); i++) {
      int rows = lanes[i].matrix().rows();
      answers[i] = model.scaling().combine(lanes[i], y.rowRange(at, at + rows));
      at += rows;
    }
    int done = answered.addAndGet(slice.to() - slice.from());
    job.vectorsDone().accept(done);
    if (done == answers.length) {
      result.complete(answers);
    }
  }
}
