package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import io.grpc.Status;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what is in flight within the memory of the coordinator and the nodes, and enforces
 * deadlines. A query that does not fit beside the others waits its turn, still packed, and is
 * refused only if too many wait.
 */
final class Admission {
  /** The error leaves this much early, so that it arrives before the client gives up. */
  private static final long MOST_EARLY_NANOS = 50_000_000;

  /** The nodes' memory, in the units in which requests take shares of it. */
  private static final long WHOLE_SHARE = 1L << 40;

  /** What a request has reserved. One that waits has no share of the nodes. */
  private record Reservation(long bytes, long nodeShare) {}

  private record Unpacked(@Nullable Matrix x, String fault) {}

  /** The capacity that was last worked out. It holds until the nodes are reviewed. */
  private record Known(long version, long room, Capacity capacity) {}

  private final EventQueue events;
  private final Members members;
  private final Catalog catalog;
  private final MemoryBudget memory;
  private final CoordinatorMeters meters;
  private final Batcher batcher;
  private final Map<Request, Reservation> reservations = new LinkedHashMap<>();
  private final Map<Request, Packed> waiting = new LinkedHashMap<>();
  private long waitingBytes;
  private long nodeShares;
  private @Nullable Known known;

  Admission(CoreServices services, Catalog catalog, MemoryBudget memory, Batcher batcher) {
    this.events = services.events();
    this.members = services.members();
    this.meters = services.meters();
    this.catalog = catalog;
    this.memory = memory;
    this.batcher = batcher;
  }

  boolean idle() {
    return reservations.isEmpty();
  }

  Capacity capacity(Model model) {
    Known last = known;
    if (last == null || last.version() != model.version() || last.room() != memory.room()) {
      last = new Known(model.version(), memory.room(), Capacity.of(model, members, memory));
      known = last;
    }
    return last.capacity();
  }

  /** Throws a {@link Refusal} for a query that is wrong, or one too many. */
  Request admit(Query query, Recipient reply) {
    Model model = catalog.current(query.getVersion());
    if (model == null) {
      throw outdated();
    }
    Packed x = query.getX();
    QueryChecks.checkShape(model, x);
    QueryChecks.checkEmulation(model, query.getTerms().getEmulation());
    checkPolicy(query.getTerms().getPolicy());
    Capacity capacity = capacity(model);
    QueryChecks.checkFit(model, x.getRows(), capacity, memory);
    Request request = new Request(query, model, events.nanos(), reply, this::released);
    boolean allowed = reservations.size() < Limits.QUERIES_IN_FLIGHT;
    boolean runs = allowed && waiting.isEmpty() && reserve(request);
    // The queue moves when a query ends. With none, it is calls being parsed that hold the memory.
    if (!runs && !(allowed && !idle() && enqueue(request, x))) {
      batcher.skip(model, query.getTerms(), x.getRows());
      throw overloaded(idle() ? "other calls" : reservations.size() + " queries");
    }
    catalog.retain(model);
    long timeout = Math.max(0, Math.min(query.getTimeoutNanos(), QueryChecks.LONGEST_NANOS));
    request.expiresBy(
        events.after(timeout - Math.min(MOST_EARLY_NANOS, timeout / 10), () -> expire(request)));
    if (runs) {
      unpack(request, x, capacity);
    }
    return request;
  }

  private static void checkPolicy(String name) {
    try {
      var unused = name.isEmpty() ? Policies.ALL : Policies.named(name);
    } catch (BadInputException e) {
      throw Refusal.invalid(String.valueOf(e.getMessage()));
    }
  }

  private static Refusal outdated() {
    return new Refusal(
        Status.Code.ABORTED, "The model has been replaced or dropped; send the request again.");
  }

  static Refusal overloaded(String inFlight) {
    return new Refusal(
        Status.Code.RESOURCE_EXHAUSTED,
        "The cluster is full, with " + inFlight + " in flight; send fewer at once, or try again.");
  }

  private boolean nothingRuns() {
    return reservations.size() == waiting.size();
  }

  /** Reserves all that the request will need, less what it has reserved to wait. */
  private boolean reserve(Request request) {
    long bytes = request.model().onCoordinator().bytes(request.vectors());
    long share =
        (long) (WHOLE_SHARE * Capacity.nodeShare(request.model(), members, request.vectors()));
    Reservation held = reservations.get(request);
    long more = bytes - (held == null ? 0 : held.bytes());
    boolean reserved =
        nothingRuns()
            ? memory.tryReserveRoom(more)
            : nodeShares + share <= WHOLE_SHARE && memory.tryReserve(more);
    if (reserved) {
      reservations.put(request, new Reservation(bytes, share));
      nodeShares += share;
    }
    return reserved;
  }

  private boolean enqueue(Request request, Packed x) {
    long bytes = x.getEntries().size();
    if (waitingBytes + bytes > memory.limit() / 2 || !memory.tryReserveRoom(bytes)) {
      return false;
    }
    waitingBytes += bytes;
    waiting.put(request, x);
    reservations.put(request, new Reservation(bytes, 0));
    return true;
  }

  /** Starts the waiting requests that now fit, in order of arrival. */
  void review() {
    known = null;
    while (!waiting.isEmpty()) {
      Request first = waiting.keySet().iterator().next();
      Capacity capacity = capacity(first.model());
      try {
        QueryChecks.checkFit(first.model(), first.vectors(), capacity, memory);
      } catch (Refusal refusal) {
        refuse(first, refusal);
        continue;
      }
      if (reserve(first)) {
        unpack(first, Objects.requireNonNull(leaveQueue(first)), capacity);
      } else if (nothingRuns()) {
        // Only those behind it hold the memory, so waiting would not help.
        refuse(first, overloaded(reservations.size() + " queries"));
      } else {
        return;
      }
    }
  }

  private @Nullable Packed leaveQueue(Request request) {
    Packed x = waiting.remove(request);
    waitingBytes -= x == null ? 0 : x.getEntries().size();
    return x;
  }

  private void unpack(Request request, Packed x, Capacity capacity) {
    Model model = request.model();
    request.retain();
    events.compute(
        BatchTasks.copyingNanos(x.getEntries().size()),
        () -> read(model, x),
        unpacked -> {
          Matrix matrix = unpacked.x();
          if (matrix == null) {
            refuse(request, QueryChecks.malformed(unpacked.fault()));
          }
          if (matrix == null || request.ended()) {
            batcher.skip(model, request.terms(), request.vectors());
          } else {
            request.unpacked(new BatchVectors(matrix, x));
            batcher.add(request, capacity.widest());
          }
          request.release();
        });
  }

  private static Unpacked read(Model model, Packed x) {
    try {
      return new Unpacked(Matrices.unpack(x, model.arithmetic()), "");
    } catch (IllegalArgumentException e) {
      return new Unpacked(null, String.valueOf(e.getMessage()));
    }
  }

  private void refuse(Request request, Refusal refusal) {
    meters.ended(CoordinatorMeters.Outcome.REFUSED, request.ended() ? 0 : 1);
    request.fail(refusal.status());
  }

  private void released(Request request) {
    Reservation reservation = Objects.requireNonNull(reservations.remove(request));
    memory.release(reservation.bytes());
    nodeShares -= reservation.nodeShare();
    catalog.release(request.model());
    if (!waiting.isEmpty()) {
      events.post(this::review);
      if (leaveQueue(request) != null) {
        events.post(() -> batcher.skip(request.model(), request.terms(), request.vectors()));
      }
    }
  }

  private void expire(Request request) {
    Duration waited = Duration.ofMillis((events.nanos() - request.arrivedNanos()) / 1_000_000);
    String cause =
        waiting.containsKey(request) ? "earlier requests held the memory" : request.holdUp();
    meters.ended(CoordinatorMeters.Outcome.TIMEOUT, 1);
    request.fail(
        Status.DEADLINE_EXCEEDED.withDescription(
            "The request ran out of time after %s, while %s; raise the timeout, or see 'outpace cluster status'."
                .formatted(Durations.format(waited), cause)));
  }
}
