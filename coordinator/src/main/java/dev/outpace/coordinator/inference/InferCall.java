package dev.outpace.coordinator.inference;

import com.google.common.primitives.Doubles;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.v1.InferReply;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One call of {@code Infer}. It does, off the loop, what the Java client does for itself. */
final class InferCall {
  /** The heap that splitting x takes for each number: as a whole number, digits and residues. */
  private static final long SPLITTING_BYTES = 24;

  /** Likewise for an entry of y: residues, a double, and the reply's list while it grows. */
  private static final long REPLY_BYTES = 32;

  private final Backend server;
  private final ParsedInferRequest request;
  private final StreamObserver<InferReply> reply;
  private final LaneQueries queries;
  private long replyBytes;

  InferCall(Backend server, ParsedInferRequest request, StreamObserver<InferReply> reply) {
    this.server = server;
    this.request = request;
    this.reply = reply;
    Deadline deadline =
        Objects.requireNonNullElseGet(
            Context.current().getDeadline(),
            () -> Deadline.after(LaneQueries.DEFAULT_TIMEOUT_NANOS, TimeUnit.NANOSECONDS));
    queries =
        new LaneQueries(
            server.loop(),
            server.core(),
            deadline,
            () -> offLoop(this::start),
            refusal -> offLoop(() -> reply.onError(refusal.status().asException())));
  }

  /** Starts, or starts again, on the version that has the model's name now. */
  void start() {
    Model model = server.store().named(request.model());
    Scaling scaling = model.scaling();
    InferVector x = request.x();
    if (x.length() != scaling.cols()) {
      throw new Refusal(
          Status.Code.INVALID_ARGUMENT,
          "The length of x is %d, but W has %d columns; give one value for each column."
              .formatted(x.length(), scaling.cols()));
    }
    CallMemory memory = request.memory();
    memory.release(replyBytes);
    replyBytes = REPLY_BYTES * scaling.storedRows();
    memory.reserve(replyBytes);
    if (scaling.field() == Field.GF2 && x.holdsOnlyBits()) {
      send(model, x.bits(), InferCall::entries);
    } else {
      double[] values = x.doubles();
      memory.reserve(SPLITTING_BYTES * values.length);
      Lanes lanes = scaling.split(values, "x");
      memory.release(SPLITTING_BYTES * values.length);
      send(model, lanes.matrix(), y -> scaling.combine(lanes, y));
    }
  }

  void cancel() {
    server.loop().run(queries::cancel);
  }

  private static double[] entries(Matrix row) {
    return IntStream.range(0, row.cols()).mapToDouble(col -> row.get(0, col)).toArray();
  }

  private void send(Model model, Matrix lanes, Function<Matrix, double[]> combine) {
    Consumer<Matrix> onProducts = products -> offLoop(() -> answer(combine.apply(products)));
    server.loop().run(() -> queries.multiply(model, lanes, onProducts));
  }

  private void answer(double[] y) {
    reply.onNext(InferReply.newBuilder().addAllY(Doubles.asList(y)).build());
    reply.onCompleted();
  }

  private void offLoop(Handlers.Step step) {
    server.pool().execute(() -> Handlers.attempt(reply, step));
  }
}
