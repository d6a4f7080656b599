package dev.outpace.coordinator;

import com.google.common.primitives.Doubles;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.InferReply;
import dev.outpace.v1.InferRequest;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.ListModelsReply;
import dev.outpace.v1.ListModelsRequest;
import dev.outpace.v1.Query;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The service for any language. It does, off the loop, what the Java client does for itself. */
final class InferenceService extends InferenceGrpc.InferenceImplBase {
  private static final long DEFAULT_TIMEOUT_SECONDS = 30;

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore library;
  private final Executor pool;
  private final BooleanSupplier draining;

  InferenceService(
      NettyLoop loop,
      CoordinatorCore core,
      ModelStore library,
      Executor pool,
      BooleanSupplier draining) {
    this.loop = loop;
    this.core = core;
    this.library = library;
    this.pool = pool;
    this.draining = draining;
  }

  @Override
  public void infer(InferRequest request, StreamObserver<InferReply> reply) {
    Deadline asked = Context.current().getDeadline();
    Inference inference =
        new Inference(
            request,
            asked == null ? Deadline.after(DEFAULT_TIMEOUT_SECONDS, TimeUnit.SECONDS) : asked,
            reply);
    ((ServerCallStreamObserver<InferReply>) reply)
        .setOnCancelHandler(() -> loop.run(inference::cancel));
    Calls.attempt(reply, inference::submit);
  }

  @Override
  public void listModels(ListModelsRequest request, StreamObserver<ListModelsReply> reply) {
    Calls.answer(
        reply, () -> ListModelsReply.newBuilder().addAllModels(loop.ask(core::models)).build());
  }

  private final class Inference {
    private final InferRequest request;
    private final Deadline deadline;
    private final StreamObserver<InferReply> reply;
    private Optional<Request> inFlight = Optional.empty();

    Inference(InferRequest request, Deadline deadline, StreamObserver<InferReply> reply) {
      this.request = request;
      this.deadline = deadline;
      this.reply = reply;
    }

    void submit() {
      if (draining.getAsBoolean()) {
        throw new Refusal(
            Status.Code.UNAVAILABLE, "The coordinator is stopping; try again when it is back.");
      }
      Model model = library.named(request.getModel());
      Lanes lanes = model.scaling().split(Doubles.toArray(request.getXList()), "x");
      Query query =
          Query.newBuilder()
              .setVersion(model.version())
              .setX(Matrices.pack(lanes.matrix()))
              .setTimeoutNanos(deadline.timeRemaining(TimeUnit.NANOSECONDS))
              .build();
      loop.run(
          () ->
              inFlight =
                  core.submit(query, answer -> pool.execute(() -> answered(model, lanes, answer))));
    }

    void cancel() {
      inFlight.ifPresent(Request::cancel);
    }

    private void answered(Model model, Lanes lanes, Answer answer) {
      if (answer.hasY()) {
        Calls.answer(
            reply,
            () -> {
              double[] y =
                  model
                      .scaling()
                      .combine(lanes, Matrices.unpack(answer.getY(), lanes.matrix().arithmetic()));
              return InferReply.newBuilder().addAllY(Doubles.asList(y)).build();
            });
        return;
      }
      Status status = Status.fromCodeValue(answer.getFailure().getCode());
      if (status.getCode() == Status.Code.ABORTED) {
        Calls.attempt(reply, this::submit);
      } else {
        reply.onError(status.withDescription(answer.getFailure().getMessage()).asException());
      }
    }
  }
}
