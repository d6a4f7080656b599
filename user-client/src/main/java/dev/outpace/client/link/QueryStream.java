package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.Durations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Queries in flight on one open stream. When the stream breaks, it dials again and repeats them
 * until their deadlines. For the loop's thread.
 */
final class QueryStream {
  private static final long REDIAL_NANOS = 100_000_000;

  /** A stream that is silent for a whole timeout this long may lead nowhere any more. */
  private static final Duration SUSPECT_SILENCE = Duration.ofSeconds(1);

  private record Open(AuthenticatedChannel line, StreamObserver<Query> queries) {}

  private static final class Pending {
    final RemoteModel model;
    final Packed x;
    final long deadlineNanos;
    final CompletableFuture<Reply> reply;
    Terms terms;
    Loop.Timer timer = Loop.Timer.NONE;

    Pending(
        RemoteModel model, Packed x, Terms terms, long deadline, CompletableFuture<Reply> reply) {
      this.model = model;
      this.x = x;
      this.terms = terms;
      this.deadlineNanos = deadline;
      this.reply = reply;
    }
  }

  private final NettyLoop loop;
  private final Endpoint endpoint;
  private final Map<Long, Pending> pending = new LinkedHashMap<>();
  private @Nullable Open open;
  private @Nullable OutpaceException outage;
  private @Nullable OutpaceException closed;
  private boolean redialling;
  private long nextId;

  /** When the stream was opened or last answered. */
  private long quietSinceNanos;

  QueryStream(NettyLoop loop, Endpoint endpoint) {
    this.loop = loop;
    this.endpoint = endpoint;
  }

  void submit(
      RemoteModel model, Packed x, Terms terms, Duration timeout, CompletableFuture<Reply> reply) {
    if (closed != null) {
      reply.completeExceptionally(closed);
      return;
    }
    if (pending.size() >= Limits.QUERIES_PER_CONNECTION) {
      reply.completeExceptionally(
          new OutpaceException(
              Reason.OVERLOADED,
              "This client already has %d queries in flight; wait for some to finish."
                  .formatted(pending.size())));
      return;
    }
    long id = nextId++;

    Pending query = new Pending(model, x, terms, loop.nanos() + timeout.toNanos(), reply);
    pending.put(id, query);
    query.timer = loop.after(timeout.toNanos(), () -> expire(id, timeout));
    if (open != null) {
      send(id, query);
    } else if (!redialling) {
      dial();
    }
  }

  /** Fails what is in flight, and whatever comes later. */
  void close(OutpaceException cause) {
    closed = cause;
    if (open != null) {
      open.line().close();
      open = null;
    }
    failAll(cause);
  }

  private void dial() {
    redialling = false;
    if (pending.isEmpty()) {
      return;
    }
    try {
      AuthenticatedChannel line = AuthenticatedChannel.open(endpoint, Role.USER, loop);
      LoopObserver<Answer> inbound =
          new LoopObserver<>(loop, this::answered, status -> broke(line, status));
      // A caller inside a gRPC handler of its own must not take the shared stream down with it.
      Context outer = Context.ROOT.attach();
      try {
        open = new Open(line, UsersGrpc.newStub(line.authorised()).connect(inbound));
      } finally {
        Context.ROOT.detach(outer);
      }
      quietSinceNanos = loop.nanos();
      pending.forEach(this::send);
    } catch (OutpaceException e) {
      trouble(e, e.reason() == Reason.UNAVAILABLE);
    }
  }

  private void send(long id, Pending query) {
    if (open != null) {
      open.queries()
          .onNext(
              Query.newBuilder()
                  .setId(id)
                  .setVersion(query.model.version())
                  .setX(query.x)
                  .setTimeoutNanos(Math.max(1, query.deadlineNanos - loop.nanos()))
                  .setTerms(query.terms)
                  .build());
    }
  }

  private void broke(AuthenticatedChannel line, Status status) {
    if (open != null && open.line().equals(line)) {
      open = null;
      line.close();
      trouble(Errors.of(status, endpoint), Errors.isOutage(status));
    }
  }

  private void trouble(OutpaceException cause, boolean mayPass) {
    if (mayPass) {
      outage = cause;
      redialling = true;
      loop.after(REDIAL_NANOS, this::dial);
    } else {
      failAll(cause);
    }
  }

  private void answered(Answer answer) {
    quietSinceNanos = loop.nanos();
    outage = null;
    long id = answer.getId();
    Pending query = pending.get(id);
    if (query == null) {
      return;
    }
    if (answer.hasY()) {
      Matrix y = Matrices.unpack(answer.getY(), query.model.arithmetic());
      succeed(id, new Reply(y, answer.getTrace(), 0, loop.nanos()));
    } else if (answer.hasCoded()) {
      decode(query, answer);
    } else {
      Status.Code code = Status.fromCodeValue(answer.getFailure().getCode()).getCode();
      fail(id, Errors.of(code, answer.getFailure().getMessage()));
    }
  }

  private void decode(Pending query, Answer answer) {
    Decoder decoder = query.model.decoder();
    long start = loop.nanos();
    loop.compute(
        decoder.estimatedNanos(query.x.getRows()),
        () -> decoder.decode(answer.getTrace().getBatch(), answer.getCoded()),
        (Optional<Matrix> y) -> {
          long now = loop.nanos();
          if (y.isPresent()) {
            succeed(answer.getId(), new Reply(y.get(), answer.getTrace(), now - start, now));
          } else if (pending.containsKey(answer.getId())) {
            // A rateless code fails now and then; this time the coordinator tests the rank.
            query.terms = query.terms.toBuilder().setStopWhenDecodable(true).clearGroup().build();
            send(answer.getId(), query);
          }
        });
  }

  private void expire(long id, Duration timeout) {
    String cause =
        outage == null
            ? "The coordinator said nothing; check that it is running and not paused."
            : "The link to the coordinator was lost. " + outage.getMessage();
    fail(
        id,
        new OutpaceException(
            Reason.TIMEOUT, "No answer came within " + Durations.format(timeout) + ". " + cause));
    // A new stream gets a whole timeout too, or a backlog that expires would never let one answer.
    boolean silent = loop.nanos() - quietSinceNanos >= timeout.toNanos();
    if (open != null && silent && timeout.compareTo(SUSPECT_SILENCE) >= 0) {
      open.line().close();
      open = null;
      dial();
    }
  }

  private void succeed(long id, Reply reply) {
    Pending query = pending.remove(id);
    if (query != null) {
      query.timer.cancel();
      query.reply.complete(reply);
    }
  }

  private void fail(long id, OutpaceException cause) {
    Pending query = pending.remove(id);
    if (query != null) {
      query.timer.cancel();
      query.reply.completeExceptionally(cause);
    }
  }

  private void failAll(OutpaceException cause) {
    List.copyOf(pending.keySet()).forEach(id -> fail(id, cause));
  }
}
