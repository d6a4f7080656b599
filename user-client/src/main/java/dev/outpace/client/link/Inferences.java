package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.runtime.request.Caller;
import dev.outpace.runtime.request.ProductRequest;
import dev.outpace.v1.Terms;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * Inference in users' own numbers, by model name: each job is a {@link ProductRequest} on the
 * connection's network thread. Safe for many threads.
 */
public final class Inferences {
  /** Its threads are daemons that end when idle, and it makes up for one that waits in a join. */
  private final Executor pool = new ForkJoinPool();

  private final Connection connection;
  private final Map<String, RemoteModel> known = new ConcurrentHashMap<>();
  private final Set<Call> open = ConcurrentHashMap.newKeySet();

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
    // A loop that has closed drops its tasks, and with them the requests between two queries.
    var unused = connection.ended().thenAccept(cause -> open.forEach(call -> call.failed(cause)));
  }

  /** Spares the first request a round trip. */
  public void remember(RemoteModel model) {
    known.put(model.name(), model);
  }

  /** One answer for each vector. The future never completes on the network thread. */
  public CompletableFuture<double[][]> run(Job job) {
    CompletableFuture<double[][]> result = new CompletableFuture<>();
    new Call(job, result).start();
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

  private final class Call implements Caller {
    private final Job job;
    private final CompletableFuture<double[][]> result;
    private final RemoteLink link;
    private double[][] answers = {};

    Call(Job job, CompletableFuture<double[][]> result) {
      this.job = job;
      this.result = result;
      link = new RemoteLink(connection, pool, known, job);
    }

    void start() {
      ProductRequest request =
          new ProductRequest(connection.loop(), link, this, job.timeout().leftNanos());
      open.add(this);
      var unused =
          result.whenComplete(
              (y, error) -> {
                open.remove(this);
                if (error != null) {
                  connection.loop().run(request::cancel);
                }
              });
      if (connection.ended().isDone()) {
        failed(connection.ended().join());
      } else {
        connection.loop().run(request::start);
      }
    }

    @Override
    public int vectors() {
      return job.vectors().length;
    }

    @Override
    public String name(int vector) {
      return job.vectorName().apply(vector);
    }

    @Override
    public Lanes split(Scaling scaling, int vector) {
      return scaling.split(job.vectors()[vector], name(vector));
    }

    @Override
    public ObjIntConsumer<double[]> newAnswers(Scaling scaling) {
      double[][] fresh = new double[vectors()][];
      answers = fresh;
      return (y, vector) -> fresh[vector] = y.clone();
    }

    @Override
    public void progressed(int vectors) {
      job.vectorsDone().accept(vectors);
    }

    @Override
    public void answered(long version, Optional<String> notice) {
      offLoop(
          () -> {
            notice.ifPresent(job.notices());
            result.complete(answers);
          });
    }

    @Override
    public void failed(Throwable cause) {
      offLoop(
          () -> {
            if (!(cause instanceof BadInputException)) {
              result.completeExceptionally(cause);
            } else if (link.forgetIfReplaced()) {
              // The vectors may be meant for a newer version than the one remembered.
              new Call(job, result).start();
            } else {
              throw new OutpaceException(Reason.BAD_INPUT, String.valueOf(cause.getMessage()));
            }
          });
    }

    private void offLoop(Runnable step) {
      pool.execute(
          () -> {
            try {
              step.run();
            } catch (RuntimeException | Error e) {
              result.completeExceptionally(e);
            }
          });
    }
  }
}
