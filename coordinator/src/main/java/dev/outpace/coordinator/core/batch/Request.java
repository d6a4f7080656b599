package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Failure;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A query that has been admitted. It ends exactly once. */
public final class Request {
  final Model model;
  final Matrix x;
  final Terms terms;
  final long arrivedNanos;
  private final long id;
  private final Consumer<Answer> reply;
  private final Consumer<Request> onEnd;
  Loop.Timer deadline = Loop.Timer.NONE;
  @Nullable Batch batch;
  private boolean ended;

  Request(
      long id,
      Model model,
      Matrix x,
      Terms terms,
      long arrivedNanos,
      Consumer<Answer> reply,
      Consumer<Request> onEnd) {
    this.id = id;
    this.model = model;
    this.x = x;
    this.terms = terms;
    this.arrivedNanos = arrivedNanos;
    this.reply = reply;
    this.onEnd = onEnd;
  }

  public static Answer.Builder failure(Status status) {
    return Answer.newBuilder()
        .setFailure(
            Failure.newBuilder()
                .setCode(status.getCode().value())
                .setMessage(String.valueOf(status.getDescription())));
  }

  public boolean ended() {
    return ended;
  }

  void answer(Answer.Builder answer) {
    if (!ended) {
      reply.accept(answer.setId(id).build());
      cancel();
    }
  }

  /** Ends the request without a word. A batch that nobody waits for stops. */
  public void cancel() {
    if (!ended) {
      ended = true;
      deadline.cancel();
      onEnd.accept(this);
      if (batch != null) {
        batch.requestEnded();
      }
    }
  }
}
