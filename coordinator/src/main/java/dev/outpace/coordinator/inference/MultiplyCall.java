package dev.outpace.coordinator.inference;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.v1.MultiplyRequest;
import io.grpc.Deadline;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One request on a {@link MultiplyStream}. It does what the Java client does for itself, on the
 * loop, and leaves that thread only for arithmetic that would hold it up.
 */
final class MultiplyCall {
  private static final long SPLITTING_NANOS = 20;
  private static final long COMBINING_NANOS = 5;

  /** Hears of the end, exactly once unless the call is cancelled. */
  interface Listener {
    void answered(MultiplyCall call, long version, NumberRows y, List<String> notices);

    void failed(MultiplyCall call, Status status);
  }

  private final Backend server;
  private final MultiplyRequest request;
  private final CallMemory memory;
  private final Listener listener;
  private final LaneQueries queries;
  private long reservedBytes;
  private boolean ended;

  MultiplyCall(Backend server, MultiplyRequest request, CallMemory memory, Listener listener) {
    this.server = server;
    this.request = request;
    this.memory = memory;
    this.listener = listener;
    long nanos = request.getTimeoutNanos();
    Deadline deadline =
        Deadline.after(
            nanos == 0 ? LaneQueries.DEFAULT_TIMEOUT_NANOS : nanos, TimeUnit.NANOSECONDS);
    queries =
        new LaneQueries(
            server.loop(), server.core(), deadline, this::start, no -> fail(no.status()));
  }

  MultiplyRequest request() {
    return request;
  }

  /** Starts, or starts again, on the version that has the model's name now. */
  void start() {
    step(
        () -> {
          if (request.getTimeoutNanos() < 0) {
            throw Refusal.invalid("The timeout is negative; give 0 for the default, or more.");
          }
          NumberRows x = NumberRows.of(request.getX(), "x");
          Model model;
          try {
            model = server.core().model(request.getModel());
          } catch (Refusal unknown) {
            explain(unknown);
            return;
          }
          split(model, x);
        });
  }

  void cancel() {
    queries.cancel();
    end();
  }

  /** Only the store can tell a damaged model from a missing one, and it blocks. */
  private void explain(Refusal unknown) {
    Runnable ask =
        () -> {
          Status status = unknown.status();
          try {
            var unused = server.store().named(request.getModel());
          } catch (Refusal | BadInputException e) {
            status = Handlers.statusOf(e);
          }
          Status cause = status;
          server.loop().run(() -> fail(cause));
        };
    server.pool().execute(ask);
  }

  private void split(Model model, NumberRows x) {
    if (x.cols() != model.scaling().cols()) {
      throw Refusal.invalid(
          "The length of x is %d, but W has %d columns; give one value for each column."
              .formatted(x.cols(), model.scaling().cols()));
    }
    int most = RequestSizes.of(model.scaling()).mostVectors();
    if (x.rows() > most) {
      throw Refusal.invalid(
          "The request holds %d vectors; send at most %d at once.".formatted(x.rows(), most));
    }
    reserve(model, x.rows());
    calculate(
        SPLITTING_NANOS * x.rows() * x.cols(),
        () -> new LaneBatch(model.scaling(), x, this::vectorName),
        batch -> {
          reserve(model, batch.lanes().rows());
          queries.multiply(model, batch.lanes(), products -> combine(model, batch, products));
        });
  }

  private void combine(Model model, LaneBatch batch, Matrix products) {
    calculate(
        COMBINING_NANOS * products.rows() * products.cols(),
        () -> batch.combine(products),
        y -> {
          end();
          listener.answered(this, model.version(), y, batch.notices());
        });
  }

  private String vectorName(int index) {
    long before = request.getVectorsBefore();
    return before == 0 && request.getX().getRows() == 1 ? "x" : "vector " + (before + index + 1);
  }

  /** Raises what the request holds to what so many lanes take. */
  private void reserve(Model model, int lanes) {
    RequestSizes sizes = RequestSizes.of(model.scaling());
    long bytes =
        request.getX().getValues().size()
            + sizes.workingBytes()
            + lanes * sizes.laneBytes()
            + request.getX().getRows() * sizes.answerBytes();
    if (bytes > reservedBytes) {
      memory.reserve(bytes - reservedBytes);
      reservedBytes = bytes;
    }
  }

  /** What a calculation throws ends this request, where on the loop it would end the process. */
  private <T> void calculate(long nanos, Supplier<T> calculation, Consumer<T> then) {
    Supplier<Runnable> guarded =
        () -> {
          try {
            T result = calculation.get();
            return () -> then.accept(result);
          } catch (RuntimeException e) {
            return () -> fail(Handlers.statusOf(e));
          }
        };
    server.loop().compute(nanos, guarded, this::step);
  }

  private void step(Runnable step) {
    try {
      if (!ended) {
        step.run();
      }
    } catch (Refusal | BadInputException e) {
      fail(Handlers.statusOf(e));
    }
  }

  private void fail(Status status) {
    if (!ended) {
      end();
      listener.failed(this, status);
    }
  }

  private void end() {
    ended = true;
    memory.release(reservedBytes);
    reservedBytes = 0;
  }
}
