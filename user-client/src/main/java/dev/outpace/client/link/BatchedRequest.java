package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.RoundingNotice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One request against one version of a model, cut into batches of which a few fly at once. Each
 * batch has its own timeout, and waiting behind the others uses it up, so fewer fly when they are
 * slow.
 */
final class BatchedRequest {
  private static final int MOST_IN_FLIGHT = 4;

  /** What may fly before the speed is known: 8 s of the slowest link that we cater for. */
  private static final long FIRST_BYTES = 1 << 20;

  private static final long OVERLOAD_PAUSE_MILLIS = 200;

  /** One row of a query: a vector, or one of its digits where its numbers are large. */
  private record Lane(int vector, int index) {}

  private final Connection connection;
  private final Executor pool;
  private final RemoteModel model;
  private final Inferences.Job job;
  private final BooleanSupplier abandoned;
  private final Lanes[] lanes;
  private final double[][] answers;
  private final RoundingNotice rounding;
  private final boolean oneBatch;
  private final int mostInFlight;
  private final CompletableFuture<double[][]> result = new CompletableFuture<>();

  // Under this object's lock.
  private final Deque<List<Lane>> unsent = new ArrayDeque<>();
  private final @Nullable Matrix[] products;
  private final int[] lanesAnswered;
  private int allowedInFlight;
  private int inFlight;
  private int vectorsAnswered;
  private long lastAnswerNanos = System.nanoTime();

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
    rounding = new RoundingNotice(model.scaling());
    products = new Matrix[lanes.length];
    lanesAnswered = new int[lanes.length];
    List<Lane> all = new ArrayList<>();
    int width = model.batchVectors();
    for (int vector = 0; vector < lanes.length; vector++) {
      lanes[vector] = model.scaling().split(job.vectors()[vector], job.vectorName().apply(vector));
      int count = lanes[vector].matrix().rows();
      for (int index = 0; index < count; index++) {
        all.add(new Lane(vector, index));
      }
      width = Math.max(width, Math.min(count, model.maxVectors()));
    }
    for (int from = 0; from < all.size(); from += width) {
      unsent.add(all.subList(from, Math.min(all.size(), from + width)));
    }
    oneBatch = unsent.size() == 1;
    mostInFlight = clamp(model.vectorsInFlight() / width, MOST_IN_FLIGHT);
    long batchBytes = model.arithmetic().byteSize(width, model.cols() + model.design().rows());
    allowedInFlight = clamp(FIRST_BYTES / batchBytes, mostInFlight);
  }

  CompletableFuture<double[][]> start(Timeout first) {
    if (lanes.length == 0) {
      return CompletableFuture.completedFuture(answers);
    }
    fill(first);
    return result;
  }

  private synchronized void fill(Timeout timeout) {
    while (inFlight < allowedInFlight && !unsent.isEmpty() && !isOver()) {
      inFlight++;
      send(unsent.remove(), timeout);
    }
  }

  private boolean isOver() {
    return result.isDone() || abandoned.getAsBoolean();
  }

  private void send(List<Lane> batch, Timeout timeout) {
    Matrix x = model.arithmetic().zeros(batch.size(), model.cols());
    for (int row = 0; row < batch.size(); row++) {
      Lane lane = batch.get(row);
      x.copyRows(row, lanes[lane.vector()].matrix(), lane.index(), 1);
    }
    long sentNanos = System.nanoTime();
    var unused =
        connection
            .pacedQuery(model, x, job.terms(), timeout)
            .whenCompleteAsync(
                (reply, error) -> {
                  if (error == null) {
                    guarded(() -> answered(batch, reply, sentNanos));
                  } else if (!tryLater(batch, error)) {
                    result.completeExceptionally(error);
                  }
                },
                pool);
  }

  private void answered(List<Lane> batch, Reply reply, long sentNanos) {
    landed(reply.doneAtNanos() - sentNanos);
    fill(job.timeout());
    for (int row = 0; row < batch.size(); row++) {
      int vector = batch.get(row).vector();
      Matrix whole = gather(batch.get(row), reply.y().rowRange(row, row + 1));
      if (whole != null) {
        answers[vector] = model.scaling().combine(lanes[vector], whole);
        rounding.check(vector, lanes[vector], answers[vector]);
        if (countAnswered() == answers.length) {
          rounding.text(job.vectorName()).ifPresent(job.notices());
          result.complete(answers);
        }
      }
    }
  }

  /** Doubling what flies may double the wait, so it is done only where there is room to spare. */
  private synchronized void landed(long tookNanos) {
    inFlight--;
    lastAnswerNanos = System.nanoTime();
    long timeoutNanos = job.timeout().length().toNanos();
    if (tookNanos < timeoutNanos / 8) {
      allowedInFlight = clamp(2L * allowedInFlight, mostInFlight);
    } else if (tookNanos > timeoutNanos / 3) {
      allowedInFlight = clamp(allowedInFlight / 2, mostInFlight);
    }
  }

  /** The products of all lanes of this lane's vector, once this is the last of them. */
  private synchronized @Nullable Matrix gather(Lane lane, Matrix row) {
    int count = lanes[lane.vector()].matrix().rows();
    if (count == 1) {
      return row;
    }
    Matrix whole = products[lane.vector()];
    if (whole == null) {
      whole = model.arithmetic().zeros(count, row.cols());
    }
    whole.copyRows(lane.index(), row, 0, 1);
    boolean complete = ++lanesAnswered[lane.vector()] == count;
    products[lane.vector()] = complete ? null : whole;
    return complete ? whole : null;
  }

  private synchronized int countAnswered() {
    job.vectorsDone().accept(++vectorsAnswered);
    return vectorsAnswered;
  }

  /**
   * A request of many batches yields to other users of a full cluster, for up to a timeout, and so
   * keeps what it has done. One of a single batch has nothing to lose, and fails at once.
   */
  private synchronized boolean tryLater(List<Lane> batch, Throwable error) {
    if (oneBatch
        || !(error instanceof OutpaceException e && e.reason() == Reason.OVERLOADED)
        || System.nanoTime() - lastAnswerNanos > job.timeout().length().toNanos()) {
      return false;
    }
    inFlight--;
    allowedInFlight = 1;
    unsent.addFirst(batch);
    CompletableFuture.delayedExecutor(OVERLOAD_PAUSE_MILLIS, TimeUnit.MILLISECONDS, pool)
        .execute(() -> guarded(() -> fill(job.timeout())));
    return true;
  }

  private void guarded(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      result.completeExceptionally(e);
    }
  }

  private static int clamp(long count, int most) {
    return (int) Math.max(1, Math.min(count, most));
  }
}
