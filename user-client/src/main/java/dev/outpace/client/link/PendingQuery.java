package dev.outpace.client.link;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** A query that has no answer yet. Once submitted, it is for the loop's thread. */
final class PendingQuery {
  final RemoteModel model;
  final Packed x;
  final Timeout timeout;

  /** Whether it waits for room in the {@link SendWindow}. */
  final boolean paced;

  final CompletableFuture<Reply> reply = new CompletableFuture<>();
  Terms terms;
  long id;
  long submittedNanos;
  Loop.Timer deadline = Loop.Timer.NONE;

  /** The coordinators that have said that they cannot serve it. */
  List<Address> refusers = List.of();

  /** When the first of them did. */
  long refusedNanos;

  /** Whether it must be the only query in flight. This changes only while it is unsent. */
  boolean alone;

  /** When it first found the coordinator gone. */
  OptionalLong outageNanos = OptionalLong.empty();

  PendingQuery(RemoteModel model, Packed x, Terms terms, Timeout timeout, boolean paced) {
    this.paced = paced;
    this.model = model;
    this.x = x;
    this.terms = terms;
    this.timeout = timeout;
  }

  /**
   * The coordinator is told a duration, since the two clocks have nothing in common.
   *
   * @param several whether the rest of its group may be at another coordinator
   */
  Query message(long nowNanos, boolean several) {
    long waitedNanos = timeout.strict() ? nowNanos - submittedNanos : 0;
    return Query.newBuilder()
        .setId(id)
        .setVersion(model.version())
        .setX(x)
        .setTimeoutNanos(Math.max(1, timeout.leftNanos() - waitedNanos))
        .setTerms(
            several && terms.getGroup() != 0
                ? terms.toBuilder().setGroupMaySplit(true).build()
                : terms)
        .build();
  }
}
