package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.Durations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import io.grpc.Status;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Queries in flight on one open stream. When the stream breaks, it dials again and repeats them
 * until their timeouts. When the coordinator falls silent, it dials once more and then gives up.
 * Where the cluster has several coordinators, the stream goes wherever its {@link Route} does, and
 * takes the queries along. For the loop's thread.
 */
final class QueryStream implements QueryLink.Owner, FailureDetector.Waiter {
  private static final long REDIAL_NANOS = 100_000_000;

  /** A coordinator that is receiving or serving a query says something more often than this. */
  private static final long SUSPECT_NANOS = 1_000_000_000;

  /** Why the stream is closed, once it is. For any thread. */
  final CompletableFuture<OutpaceException> ended = new CompletableFuture<>();

  private final NettyLoop loop;
  private final Route route;
  private final FailureDetector detector;
  private final Runnable follower = this::routeMoved;
  private final Duration silenceLimit;
  private final AnswerDecoder decoder;
  private final Map<Long, PendingQuery> pending = new LinkedHashMap<>();

  /** The pending queries that wait for the coordinator; the others are being decoded here. */
  private final SendWindow window = new SendWindow();

  private final Silence silence = new Silence();
  private @Nullable QueryLink link;
  private @Nullable Address dialled;
  private @Nullable OutpaceException outage;
  private boolean redialling;
  private boolean watching;
  private long nextId;
  private long dialledNanos;
  private long heardNanos;
  private long beganNanos;

  QueryStream(
      NettyLoop loop,
      Route route,
      FailureDetector detector,
      Duration silenceLimit,
      AnswerDecoder decoder) {
    this.decoder = decoder;
    this.loop = loop;
    this.route = route;
    this.detector = detector;
    this.silenceLimit = silenceLimit;
    this.heardNanos = loop.nanos();
    route.follow(follower);
  }

  void submit(PendingQuery query) {
    if (ended.isDone()) {
      query.reply.completeExceptionally(ended.join());
    } else if (pending.size() >= Limits.QUERIES_PER_CONNECTION) {
      query.reply.completeExceptionally(
          new OutpaceException(
              Reason.OVERLOADED,
              "This client already has %d queries in flight; wait for some to finish."
                  .formatted(pending.size())));
    } else {
      query.id = nextId++;
      query.submittedNanos = loop.nanos();
      pending.put(query.id, query);
      if (query.timeout.strict()) {
        query.deadline = loop.after(query.timeout.leftNanos(), () -> expire(query));
      }
      enqueue(query);
    }
  }

  /** Fails what is in flight, and whatever comes later. */
  void close(OutpaceException cause) {
    ended.complete(cause);
    route.unfollow(follower);
    hangUp();
    failAll(cause);
  }

  private void enqueue(PendingQuery query) {
    if (window.isEmpty()) {
      beganNanos = loop.nanos();
      silence.restart(beganNanos);
    }
    window.add(query);
    if (link == null && !redialling) {
      dial();
    }
    writable();
    if (!watching) {
      watch();
    }
  }

  @Override
  public boolean waiting() {
    return !window.isEmpty();
  }

  @Override
  public long beganNanos() {
    return beganNanos;
  }

  @Override
  public long heardNanos() {
    return heardNanos;
  }

  /** Queries wait here and not in gRPC's buffers, so that one that has expired is never sent. */
  @Override
  public void writable() {
    while (link != null && link.writable()) {
      PendingQuery query = window.next();
      if (query == null) {
        return;
      }
      link.send(query.message(loop.nanos(), route.several()));
      if (route.several()) {
        detector.watch(this);
      }
    }
  }

  private void dial() {
    hangUp();
    redialling = false;
    dialled = null;
    if (!window.isEmpty()) {
      try {
        dialledNanos = loop.nanos();
        dialled = route.current();
        link = new QueryLink(loop, route.endpoint(), dialled, this);
        if (route.several()) {
          detector.watch(this);
        }
      } catch (OutpaceException e) {
        broke(e, e.reason() == Reason.UNAVAILABLE);
      }
    }
  }

  /** The move may come from inside this stream's own work, so the dialling waits for its turn. */
  private void routeMoved() {
    loop.run(() -> loop.after(0, this::catchUp));
  }

  private void catchUp() {
    if (dialled != null && !route.isAt(dialled)) {
      dial();
    }
  }

  private void hangUp() {
    if (link != null) {
      link.close();
      link = null;
    }
    window.rewind();
  }

  @Override
  public void heard() {
    heardNanos = loop.nanos();
    silence.restart(heardNanos);
    outage = null;
  }

  @Override
  public void broke(OutpaceException cause, boolean mayPass) {
    hangUp();
    if (!mayPass) {
      failAll(cause);
      return;
    }
    redialling = true;
    boolean elsewhere = dialled != null && route.leave(dialled, loop.nanos() - REDIAL_NANOS);
    loop.after(elsewhere ? 0 : REDIAL_NANOS, this::redial);
    // A refused connection is not silence: the coordinator is known to be away, and may restart.
    if (cause.reason() == Reason.UNAVAILABLE) {
      long now = loop.nanos();
      outage = cause;
      silence.restart(now);
      for (PendingQuery query : List.copyOf(pending.values())) {
        query.outageNanos = OptionalLong.of(query.outageNanos.orElse(now));
        if (now - query.outageNanos.getAsLong() >= query.timeout.length().toNanos()) {
          expire(query);
        }
      }
    }
  }

  /**
   * A proxy that limits the bytes of a stream lets a new one carry as many again. If it cut this
   * one before any answer, the queries go one at a time, and one that is cut even so is too large.
   */
  @Override
  public void cut(OutpaceException cause, boolean fruitless) {
    List<PendingQuery> unanswered = window.sent();
    hangUp();
    if (fruitless) {
      unanswered.stream().filter(query -> query.alone).forEach(query -> fail(query, cause));
      unanswered.forEach(query -> query.alone = true);
    }
    dial();
  }

  /** A move of the route may have had the stream dial already. */
  private void redial() {
    if (redialling) {
      dial();
    }
  }

  private void watch() {
    watching = !window.isEmpty();
    if (watching) {
      loop.after(Silence.TICK_NANOS, this::watch);
      Duration silent = silence.read(loop.nanos());
      if (silent.compareTo(silenceLimit) >= 0) {
        hangUp();
        failAll(Errors.silent(silenceLimit));
      } else if (silent.compareTo(silenceLimit.dividedBy(2)) >= 0) {
        redialIfQuietFor(silenceLimit.toNanos() / 2);
      }
    }
  }

  /** A quiet stream may lead nowhere any more. A new one gets just as long to prove itself. */
  private void redialIfQuietFor(long nanos) {
    long now = loop.nanos();
    if (link != null && now - dialledNanos >= nanos && now - heardNanos >= nanos) {
      dial();
    }
  }

  @Override
  public void answered(Answer answer) {
    PendingQuery query = pending.get(answer.getId());
    if (query == null) {
      return;
    }
    if (route.several() && !answer.hasFailure()) {
      served(query, answer);
    }
    window.remove(query);
    writable();
    if (answer.hasY()) {
      Matrix y = Matrices.unpack(answer.getY(), query.model.arithmetic());
      succeed(
          query,
          new Reply(y, answer.getTrace(), answer.getTrace().getAlgorithm(), 0, 0, loop.nanos()));
    } else if (answer.hasCoded()) {
      decoder.decode(query, answer, reply -> decoded(query, reply));
    } else {
      refused(query, answer);
    }
  }

  /** Learns from an answer where the route should lead. */
  private void served(PendingQuery query, Answer answer) {
    detector.refusals.served(query);
    detector.progressed();
    if (answer.getTrace().getVectors() < query.terms.getGroupVectors()) {
      detector.regroup();
    }
  }

  private void refused(PendingQuery query, Answer answer) {
    Status.Code code = Status.fromCodeValue(answer.getFailure().getCode()).getCode();
    Runnable believe = () -> fail(query, Errors.of(code, answer.getFailure().getMessage()));
    if (route.several() && code == Status.Code.UNAVAILABLE && dialled != null) {
      detector.refusals.weigh(query, dialled, new Refusals.Outcomes(() -> repeat(query), believe));
    } else {
      believe.run();
    }
  }

  private void repeat(PendingQuery query) {
    catchUp();
    enqueue(query);
  }

  private void decoded(PendingQuery query, Optional<Reply> reply) {
    if (reply.isPresent()) {
      succeed(query, reply.get());
    } else if (query.terms.getStopWhenDecodable()) {
      fail(
          query,
          new OutpaceException(
              Reason.FAILED,
              "The products that the coordinator found decodable do not decode here; use a client of the cluster's own release."));
    } else if (pending.containsKey(query.id)) {
      // A rateless code fails now and then; this time the coordinator tests the rank.
      query.terms = query.terms.toBuilder().setStopWhenDecodable(true).clearGroup().build();
      enqueue(query);
    }
  }

  private void expire(PendingQuery query) {
    Duration length = query.timeout.length();
    fail(
        query,
        new OutpaceException(
            Reason.TIMEOUT,
            "No answer came within " + Durations.format(length) + ". " + holdUp(query)));
    if (length.toNanos() >= SUSPECT_NANOS) {
      redialIfQuietFor(length.toNanos());
    }
    writable();
  }

  private String holdUp(PendingQuery query) {
    if (outage != null) {
      return "The link to the coordinator was lost. " + outage.getMessage();
    }
    // Had the cluster been late, the coordinator would have said so just before the deadline.
    boolean alive =
        heardNanos - query.submittedNanos > 0 && loop.nanos() - heardNanos < 2 * SUSPECT_NANOS;
    return alive
        ? "The coordinator is there, but the request or its answer was still on its way; raise the timeout, or send less at once."
        : "The coordinator said nothing; check that it is running and not paused.";
  }

  private void succeed(PendingQuery query, Reply reply) {
    forget(query);
    query.reply.complete(reply);
  }

  private void fail(PendingQuery query, OutpaceException cause) {
    window.remove(query);
    forget(query);
    query.reply.completeExceptionally(cause);
  }

  private void forget(PendingQuery query) {
    pending.remove(query.id);
    query.deadline.cancel();
  }

  private void failAll(OutpaceException cause) {
    List.copyOf(pending.values()).forEach(query -> fail(query, cause));
  }
}
