package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.Durations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import io.grpc.Status;
import java.time.Duration;
import java.util.function.Consumer;

/** Checks each query, keeps what is in flight within bounds, and enforces deadlines. */
public final class Admission {
  private static final long LONGEST_NANOS = Duration.ofDays(1).toNanos();

  /** The error leaves this much early, so that it arrives before the client gives up. */
  private static final long MOST_EARLY_NANOS = 50_000_000;

  private final Loop loop;
  private final Catalog catalog;
  private final CoordinatorMeters meters;
  private final long budgetBytes;
  private int requests;
  private long bytes;

  public Admission(Loop loop, Catalog catalog, CoordinatorMeters meters, long budgetBytes) {
    this.loop = loop;
    this.catalog = catalog;
    this.meters = meters;
    this.budgetBytes = budgetBytes;
  }

  public boolean idle() {
    return requests == 0;
  }

  /** Throws a {@link Refusal} for a query that is wrong, or one too many. */
  public Request admit(Query query, Consumer<Answer> reply) {
    Model model = catalog.current(query.getVersion());
    if (model == null) {
      throw new Refusal(
          Status.Code.ABORTED, "The model has been replaced or dropped; send the request again.");
    }
    checkShape(model, query.getX());
    checkEmulation(model, query.getTerms().getEmulation());
    long needed = model.vectorBytes() * query.getX().getRows();
    if (requests >= Limits.QUERIES_IN_FLIGHT || (requests > 0 && bytes + needed > budgetBytes)) {
      throw overloaded(requests + " queries");
    }
    Request request =
        new Request(
            query.getId(),
            model,
            unpack(model, query.getX()),
            query.getTerms(),
            loop.nanos(),
            reply,
            this::ended);
    requests++;
    bytes += needed;
    catalog.retain(model);
    long timeout = Math.max(0, Math.min(query.getTimeoutNanos(), LONGEST_NANOS));
    request.deadline =
        loop.after(timeout - Math.min(MOST_EARLY_NANOS, timeout / 10), () -> expire(request));
    return request;
  }

  static Refusal overloaded(String inFlight) {
    return new Refusal(
        Status.Code.RESOURCE_EXHAUSTED,
        "The cluster is full, with " + inFlight + " in flight; send fewer at once, or try again.");
  }

  private void ended(Request request) {
    requests--;
    bytes -= request.model.vectorBytes() * request.x.rows();
    catalog.release(request.model);
  }

  private void expire(Request request) {
    Duration waited = Duration.ofMillis((loop.nanos() - request.arrivedNanos) / 1_000_000);
    String cause = request.batch == null ? "its batch was still filling" : request.batch.holdUp();
    meters.timedOut.increment();
    request.answer(
        Request.failure(
            Status.DEADLINE_EXCEEDED.withDescription(
                "The request ran out of time after %s, while %s; raise the timeout, or see 'outpace cluster status'."
                    .formatted(Durations.format(waited), cause))));
  }

  private static void checkShape(Model model, Packed x) {
    if (x.getCols() != model.scaling().cols()) {
      throw Refusal.invalid(
          "The vector has %d values, but '%s' has %d columns; give one value for each column."
              .formatted(x.getCols(), model.name(), model.scaling().cols()));
    }
    if (x.getRows() < 1 || x.getRows() > model.maxVectors()) {
      throw Refusal.invalid(
          "The query holds %d vectors; send from 1 to %d at once."
              .formatted(x.getRows(), model.maxVectors()));
    }
  }

  private static Matrix unpack(Model model, Packed x) {
    try {
      return Matrices.unpack(x, model.arithmetic);
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid("The query is malformed (" + e.getMessage() + "); check the client.");
    }
  }

  private static void checkEmulation(Model model, Emulation emulation) {
    int nodes = emulation.getDelayNanosCount();
    boolean valid =
        nodes == emulation.getProductNanosCount()
            && (nodes == 0 || nodes >= model.design.edges())
            && plausible(emulation.getTransmissionNanos() * model.design.rows());
    for (int node = 0; valid && node < nodes; node++) {
      valid =
          emulation.getDelayNanos(node) >= 0
              && plausible(emulation.getProductNanos(node) * model.queueRows(node));
    }
    if (!valid) {
      throw Refusal.invalid(
          "The emulation is malformed; give each of the %d nodes a delay and a pace, of 0 or more and under a day."
              .formatted(model.design.edges()));
    }
  }

  private static boolean plausible(double nanos) {
    return nanos >= 0 && nanos <= LONGEST_NANOS;
  }
}
