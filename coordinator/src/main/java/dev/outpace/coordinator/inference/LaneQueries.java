package dev.outpace.coordinator.inference;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import io.grpc.Deadline;
import io.grpc.Status;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Has the cluster multiply the lanes of a plain request, in as few queries as memory allows. A lane
 * is a vector as field elements, or one of its digits where its numbers are large. For the loop's
 * thread.
 */
final class LaneQueries {
  /** For a caller that names no timeout. */
  static final long DEFAULT_TIMEOUT_NANOS = 30_000_000_000L;

  /** The products so far, with a row for each lane. */
  private record Attempt(long version, Matrix lanes, Matrix products, int width) {}

  private final Loop loop;
  private final CoordinatorCore core;
  private final Deadline deadline;
  private final Runnable onOutdated;
  private final Consumer<Refusal> onRefusal;
  private Optional<Request> inFlight = Optional.empty();
  private boolean cancelled;

  /** {@code onOutdated} runs if the model has been replaced, or the memory for it has shrunk. */
  LaneQueries(
      Loop loop,
      CoordinatorCore core,
      Deadline deadline,
      Runnable onOutdated,
      Consumer<Refusal> onRefusal) {
    this.loop = loop;
    this.core = core;
    this.deadline = deadline;
    this.onOutdated = onOutdated;
    this.onRefusal = onRefusal;
  }

  /** Ends in one of the three callbacks, unless it is cancelled. */
  void multiply(Model model, Matrix lanes, Consumer<Matrix> onProducts) {
    int width = lanes.rows() == 1 ? 1 : core.describe(model).getMaxVectors();
    int rows = model.design().rows();
    loop.compute(
        lanes.arithmetic().byteSize(lanes.rows(), rows),
        () -> lanes.arithmetic().zeros(lanes.rows(), rows),
        products -> send(new Attempt(model.version(), lanes, products, width), 0, onProducts));
  }

  void cancel() {
    cancelled = true;
    inFlight.ifPresent(Request::cancel);
  }

  private void send(Attempt attempt, int from, Consumer<Matrix> onProducts) {
    Matrix lanes = attempt.lanes();
    int to = Math.min(lanes.rows(), from + attempt.width());
    loop.compute(
        lanes.arithmetic().byteSize(to - from, lanes.cols()),
        () -> Matrices.pack(lanes.rowRange(from, to)),
        x -> {
          if (!cancelled) {
            inFlight =
                core.submit(query(attempt, x), answer -> take(attempt, from, answer, onProducts));
          }
        });
  }

  private Query query(Attempt attempt, Packed x) {
    return Query.newBuilder()
        .setVersion(attempt.version())
        .setX(x)
        .setTimeoutNanos(deadline.timeRemaining(TimeUnit.NANOSECONDS))
        .build();
  }

  /** The core is in the middle of a decision, so any new query waits for a later turn. */
  private void take(Attempt attempt, int from, Answer answer, Consumer<Matrix> onProducts) {
    if (!answer.hasY()) {
      Status.Code code = Status.fromCodeValue(answer.getFailure().getCode()).getCode();
      if (code == Status.Code.ABORTED && !deadline.isExpired()) {
        loop.after(0, onOutdated);
      } else {
        onRefusal.accept(new Refusal(code, answer.getFailure().getMessage()));
      }
      return;
    }
    loop.compute(
        answer.getY().getEntries().size(),
        () -> {
          Matrix part = Matrices.unpack(answer.getY(), attempt.lanes().arithmetic());
          attempt.products().copyRows(from, part, 0, part.rows());
          return from + part.rows();
        },
        next -> {
          if (next < attempt.lanes().rows()) {
            loop.after(0, () -> send(attempt, next, onProducts));
          } else {
            onProducts.accept(attempt.products());
          }
        });
  }
}
