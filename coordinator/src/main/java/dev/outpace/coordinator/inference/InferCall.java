package dev.outpace.coordinator.inference;

import com.google.common.primitives.Doubles;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.runtime.request.ProductRequest;
import dev.outpace.v1.InferReply;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** One call of {@code Infer}: a {@link MultiplyCall} of one vector, under the call's deadline. */
record InferCall(Executor pool, CallMemory memory, StreamObserver<InferReply> reply)
    implements MultiplyCall.Listener {
  /** The heap for an entry of y: packed, as a double, and in the reply's list while it grows. */
  private static final long REPLY_BYTES = 32;

  /** For the call's handler. Throws the refusal of a request that could not be read. */
  static void start(
      Backend backend, ParsedInferRequest parsed, ServerCallStreamObserver<InferReply> reply) {
    String model = parsed.model();
    Deadline deadline = Context.current().getDeadline();
    long timeoutNanos =
        deadline == null
            ? MultiplyCall.DEFAULT_TIMEOUT_NANOS
            : deadline.timeRemaining(TimeUnit.NANOSECONDS);
    InferCall listener = new InferCall(backend.pool(), parsed.memory(), reply);
    ProductRequest request =
        new MultiplyCall(parsed.x(), 0, parsed.memory(), listener)
            .request(backend, model, timeoutNanos);
    reply.setOnCancelHandler(() -> backend.loop().run(request::cancel));
    backend
        .loop()
        .run(
            () -> {
              // From here on the MultiplyCall accounts for x.
              parsed.release();
              request.start();
            });
  }

  /** The reply is one message however long y is, so it is not written on the loop. */
  @Override
  public void answered(long version, NumberRows y, Optional<String> notice) {
    pool.execute(() -> Handlers.answer(reply, () -> message(y)));
  }

  private InferReply message(NumberRows y) {
    memory.reserve(REPLY_BYTES * y.cols());
    InferReply.Builder message = InferReply.newBuilder();
    y.forEach((row, index) -> message.addAllY(Doubles.asList(row)));
    return message.build();
  }

  @Override
  public void failed(Status status) {
    reply.onError(status.asException());
  }
}
