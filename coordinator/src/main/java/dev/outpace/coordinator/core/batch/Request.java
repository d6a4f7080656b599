package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Failure;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A query that has been admitted. It ends exactly once. Its memory may outlast it, in a batch that
 * goes on or in a task that has yet to run, so whoever holds that memory retains the request.
 */
public final class Request {
  private final long id;
  private final Model model;
  private final Terms terms;
  private final int vectors;
  private final long arrivedNanos;
  private final Recipient reply;
  private final Consumer<Request> onReleased;
  private Loop.Timer deadline = Loop.Timer.NONE;
  private @Nullable BatchVectors x;
  private @Nullable Batch batch;
  private boolean ended;
  private int holders = 1;

  Request(
      Query query, Model model, long arrivedNanos, Recipient reply, Consumer<Request> onReleased) {
    this.id = query.getId();
    this.terms = query.getTerms();
    this.vectors = query.getX().getRows();
    this.model = model;
    this.arrivedNanos = arrivedNanos;
    this.reply = reply;
    this.onReleased = onReleased;
  }

  static Answer.Builder failure(Status status) {
    return Answer.newBuilder()
        .setFailure(
            Failure.newBuilder()
                .setCode(status.getCode().value())
                .setMessage(String.valueOf(status.getDescription())));
  }

  public boolean ended() {
    return ended;
  }

  /** Ends the request without a word. A batch that nobody waits for stops. */
  public void cancel() {
    if (!ended) {
      ended = true;
      deadline.cancel();
      x = null;
      if (batch != null) {
        batch.requestEnded();
        batch = null;
      }
      release();
    }
  }

  /** For any thread. */
  Answer.Builder answerWith(Matrix y) {
    Answer.Builder answer = Answer.newBuilder();
    reply.enclose(y, answer);
    return answer;
  }

  void answer(Answer.Builder answer) {
    if (!ended) {
      reply.accept(answer.setId(id).build());
      cancel();
    }
  }

  void fail(Status status) {
    answer(failure(status));
  }

  void retain() {
    holders++;
  }

  void release() {
    if (--holders == 0) {
      onReleased.accept(this);
    }
  }

  void expiresBy(Loop.Timer timer) {
    deadline = timer;
  }

  void unpacked(BatchVectors unpacked) {
    x = unpacked;
  }

  /** Hands the vectors over to a batch. */
  BatchVectors takeVectors() {
    BatchVectors taken = Objects.requireNonNull(x);
    x = null;
    return taken;
  }

  /** Null while it is between two batches. */
  void joined(@Nullable Batch joined) {
    batch = joined;
  }

  /** What it is waiting for, once it has its memory, in words. */
  String holdUp() {
    return batch == null ? "its batch was still filling" : batch.holdUp();
  }

  Model model() {
    return model;
  }

  Terms terms() {
    return terms;
  }

  int vectors() {
    return vectors;
  }

  long arrivedNanos() {
    return arrivedNanos;
  }
}
