package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.runtime.request.ModelLink;
import dev.outpace.v1.Packed;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A job's way to its model, over a connection. Each query has a timeout of its own. */
final class RemoteLink implements ModelLink {
  private static final long RETRY_NANOS = 100_000_000;

  private final Connection connection;
  private final Executor pool;
  private final Map<String, RemoteModel> known;
  private final Inferences.Job job;
  private @Nullable RemoteModel model;

  /** {@code known} is shared by all jobs, so that few have to ask for their model's description. */
  RemoteLink(
      Connection connection, Executor pool, Map<String, RemoteModel> known, Inferences.Job job) {
    this.connection = connection;
    this.pool = pool;
    this.known = known;
    this.job = job;
  }

  @Override
  public void find(long spentNanos, Consumer<Version> found, Consumer<Throwable> failed) {
    RemoteModel remembered = known.get(job.model());
    if (remembered == null) {
      describe(System.nanoTime() + job.timeout().after(spentNanos).leftNanos(), found, failed);
    } else {
      use(remembered, found, failed);
    }
  }

  /** The call blocks, so it leaves the loop. It is repeated while the coordinator is away. */
  private void describe(long deadline, Consumer<Version> found, Consumer<Throwable> failed) {
    Duration left = Duration.ofNanos(Math.max(1, deadline - System.nanoTime()));
    pool.execute(
        () -> {
          try {
            RemoteModel described = connection.describe(job.model(), left);
            known.put(job.model(), described);
            connection.loop().run(() -> use(described, found, failed));
          } catch (RuntimeException | Error e) {
            if (is(e, Reason.UNAVAILABLE) && deadline - System.nanoTime() > 2 * RETRY_NANOS) {
              connection.after(RETRY_NANOS, () -> describe(deadline, found, failed));
            } else {
              connection.loop().run(() -> failed.accept(e));
            }
          }
        });
  }

  private void use(RemoteModel current, Consumer<Version> found, Consumer<Throwable> failed) {
    model = current;
    long tableBytes = job.terms().getDecodeAtUser() ? current.decoder().tableBytes() : 0;
    if (tableBytes > Runtime.getRuntime().maxMemory()) {
      failed.accept(
          Errors.noMemory(
              "for the code of '%s', which takes %d MiB".formatted(job.model(), tableBytes >> 20)));
    } else {
      found.accept(new Version(current.scaling(), current.description()));
    }
  }

  /** A query cannot be taken back from the stream, so it is left to finish unheard. */
  @Override
  public Runnable query(Packed lanes, long spentNanos, Listener listener) {
    RemoteModel asked = Objects.requireNonNull(model);
    var unused =
        connection
            .pacedQuery(asked, lanes, job.terms(), job.timeout().after(spentNanos))
            .whenComplete(
                (reply, error) -> connection.loop().run(() -> tell(listener, asked, reply, error)));
    return () -> {};
  }

  private void tell(Listener listener, RemoteModel asked, Reply reply, Throwable error) {
    if (error == null) {
      listener.answered(reply::y);
    } else if (is(error, Reason.STALE)) {
      known.remove(job.model(), asked);
      listener.outdated();
    } else if (is(error, Reason.OVERLOADED)) {
      listener.full(error);
    } else {
      listener.failed(error);
    }
  }

  /**
   * Whether the version in use has lost its name. It blocks, and is for after the request's end.
   */
  boolean forgetIfReplaced() {
    RemoteModel used = model;
    if (used == null) {
      return false;
    }
    boolean replaced;
    try {
      replaced =
          connection.describe(job.model(), job.timeout().length()).version() != used.version();
    } catch (OutpaceException e) {
      replaced = e.reason() == Reason.NOT_FOUND;
    }
    if (replaced) {
      known.remove(job.model(), used);
    }
    return replaced;
  }

  private static boolean is(Throwable error, Reason reason) {
    return error instanceof OutpaceException e && e.reason() == reason;
  }
}
