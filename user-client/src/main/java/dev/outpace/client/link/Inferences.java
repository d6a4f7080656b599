package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.v1.Terms;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * Inference in users' own numbers, by model name. If the model is replaced on the way, the whole
 * request starts again, so that it never mixes two versions. Safe for many threads.
 */
public final class Inferences {
  private static final long RETRY_MILLIS = 100;

  /** Its threads are daemons that end when idle, and it makes up for one that waits in a join. */
  private final Executor pool = new ForkJoinPool();

  private final Connection connection;
  private final Map<String, RemoteModel> known = new ConcurrentHashMap<>();

  /**
   * What is asked.
   *
   * @param vectorName what an error calls the vector with this index
   * @param timeout for each batch
   * @param vectorsDone told how many vectors have been answered so far
   * @param notices told, before the answers are returned, if rounding may have spoilt them
   */
  @SuppressWarnings("ArrayRecordComponent") // Large, and never compared.
  public record Job(
      String model,
      double[][] vectors,
      IntFunction<String> vectorName,
      Terms terms,
      Timeout timeout,
      IntConsumer vectorsDone,
      Consumer<String> notices) {
    /** With a strict timeout, and without notices. */
    public Job(
        String model,
        double[][] vectors,
        IntFunction<String> vectorName,
        Terms terms,
        Duration timeout,
        IntConsumer vectorsDone) {
      this(model, vectors, vectorName, terms, Timeout.of(timeout), vectorsDone, notice -> {});
    }
  }

  public Inferences(Connection connection) {
    this.connection = connection;
  }

  /** Spares the first request a round trip. */
  public void remember(RemoteModel model) {
    known.put(model.name(), model);
  }

  /** One answer for each vector. The future never completes on the network thread. */
  public CompletableFuture<double[][]> run(Job job) {
    CompletableFuture<double[][]> result = new CompletableFuture<>();
    long deadline = System.nanoTime() + job.timeout().length().toNanos();
    pool.execute(() -> attempt(job, deadline, result));
    return result;
  }

  /** Waits for a future of this client, and throws its failure as it is. */
  public static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new CompletionException(e.getCause());
    } catch (InterruptedException e) {
      future.cancel(false);
      throw Errors.interrupted();
    }
  }

  private void attempt(Job job, long deadline, CompletableFuture<double[][]> result) {
    RemoteModel cached = known.get(job.model());
    try {
      RemoteModel model =
          cached != null ? cached : connection.describe(job.model(), left(deadline));
      remember(model);
      long tableBytes = job.terms().getDecodeAtUser() ? model.decoder().tableBytes() : 0;
      if (tableBytes > Runtime.getRuntime().maxMemory()) {
        throw Errors.noMemory(
            "for the code of '%s', which takes %d MiB".formatted(model.name(), tableBytes >> 20));
      }
      var unused =
          new BatchedRequest(connection, pool, model, job, result::isDone)
              .start(job.timeout().withLeft(left(deadline)))
              .whenComplete((y, error) -> settle(job, deadline, model, result, y, error));
    } catch (BadInputException e) {
      // The vectors may be meant for a newer version than the one remembered.
      if (cached != null && !stillCurrent(cached, deadline)) {
        known.remove(job.model(), cached);
        attempt(job, deadline, result);
      } else {
        result.completeExceptionally(
            new OutpaceException(Reason.BAD_INPUT, String.valueOf(e.getMessage())));
      }
    } catch (OutpaceException e) {
      if (e.reason() == Reason.UNAVAILABLE && left(deadline).toMillis() > 2 * RETRY_MILLIS) {
        CompletableFuture.delayedExecutor(RETRY_MILLIS, TimeUnit.MILLISECONDS, pool)
            .execute(() -> attempt(job, deadline, result));
      } else {
        result.completeExceptionally(e);
      }
    } catch (RuntimeException | Error e) {
      result.completeExceptionally(e);
    }
  }

  private void settle(
      Job job,
      long deadline,
      RemoteModel model,
      CompletableFuture<double[][]> result,
      double[][] y,
      Throwable error) {
    if (error == null) {
      result.complete(y);
    } else if (error instanceof OutpaceException e && e.reason() == Reason.STALE) {
      known.remove(job.model(), model);
      // The timeout is for each batch, so a request of many may be long past the first deadline.
      boolean oneDeadline = job.timeout().strict() && job.vectors().length <= model.batchVectors();
      attempt(
          job,
          oneDeadline ? deadline : System.nanoTime() + job.timeout().length().toNanos(),
          result);
    } else {
      result.completeExceptionally(error);
    }
  }

  private boolean stillCurrent(RemoteModel cached, long deadline) {
    try {
      return connection.describe(cached.name(), left(deadline)).version() == cached.version();
    } catch (OutpaceException e) {
      return e.reason() != Reason.NOT_FOUND;
    }
  }

  private static Duration left(long deadline) {
    return Duration.ofNanos(Math.max(1, deadline - System.nanoTime()));
  }
}
