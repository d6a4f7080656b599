package dev.outpace.coordinator.inference;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.batch.Recipient;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.request.ModelLink;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Description;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import io.grpc.Deadline;
import io.grpc.Status;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A request's way to a model of this coordinator. All its queries share one deadline. */
final class LocalModel implements ModelLink {
  private final Backend backend;
  private final String name;
  private final Deadline deadline;
  private final LongSupplier heldBytes;
  private @Nullable Model model;

  /** {@code heldBytes} is what the request has reserved of the heap, apart from its queries. */
  LocalModel(Backend backend, String name, Deadline deadline, LongSupplier heldBytes) {
    this.heldBytes = heldBytes;
    this.backend = backend;
    this.name = name;
    this.deadline = deadline;
  }

  @Override
  public void find(long spentNanos, Consumer<Version> found, Consumer<Throwable> failed) {
    try {
      model = backend.core().model(name);
    } catch (Refusal unknown) {
      backend.pool().execute(() -> explain(unknown, failed));
      return;
    }
    // The client has chosen the request's width, so it is cut only where memory demands it.
    Description fits = backend.core().describe(model);
    Description widest = fits.toBuilder().setBatchVectors(fits.getMaxVectors()).build();
    found.accept(new Version(model.scaling(), widest));
  }

  /** Only the store can tell a damaged model from a missing one, and it blocks. */
  private void explain(Refusal unknown, Consumer<Throwable> failed) {
    try {
      var unused = backend.store().named(name);
      throw unknown;
    } catch (Refusal | BadInputException cause) {
      backend.loop().run(() -> failed.accept(cause));
    }
  }

  @Override
  public Runnable query(Packed lanes, long spentNanos, Listener listener) {
    Model found = Objects.requireNonNull(model);
    Query query =
        Query.newBuilder()
            .setVersion(found.version())
            .setX(lanes)
            .setTimeoutNanos(deadline.timeRemaining(TimeUnit.NANOSECONDS))
            .build();
    Optional<Request> request = backend.core().submit(query, new Products(listener));
    return () -> request.ifPresent(Request::cancel);
  }

  /** Takes y as the matrix that it is, without packing it. */
  private final class Products implements Recipient {
    private final Listener listener;
    private @Nullable Matrix y;

    Products(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void enclose(Matrix decoded, Answer.Builder answer) {
      y = decoded;
    }

    @Override
    public void accept(Answer answer) {
      Matrix products = y;
      y = null;
      if (answer.hasFailure()) {
        refused(listener, answer);
      } else {
        listener.answered(() -> Objects.requireNonNull(products));
      }
    }
  }

  private void refused(Listener listener, Answer answer) {
    Status.Code code = Status.fromCodeValue(answer.getFailure().getCode()).getCode();
    Refusal refusal = new Refusal(code, answer.getFailure().getMessage());
    if (code == Status.Code.ABORTED && !deadline.isExpired()) {
      listener.outdated();
    } else if (code == Status.Code.RESOURCE_EXHAUSTED && !deadline.isExpired()) {
      full(listener, refusal);
    } else {
      listener.failed(refusal);
    }
  }

  /** If the request itself holds all that is in use, waiting would not help. */
  private void full(Listener listener, Refusal refusal) {
    MemoryBudget memory = backend.core().memory();
    if (memory.reserved() > heldBytes.getAsLong()) {
      listener.full(refusal);
    } else {
      listener.failed(
          new Refusal(
              Status.Code.RESOURCE_EXHAUSTED,
              "As plain numbers this request takes %d of the %d MiB that the coordinator has for requests, which leaves too little to compute it; raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS, or use the Java client, which sends it packed."
                  .formatted(heldBytes.getAsLong() >> 20, memory.room() >> 20)));
    }
  }
}
