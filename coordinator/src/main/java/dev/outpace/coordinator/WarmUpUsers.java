package dev.outpace.coordinator;

import dev.outpace.coding.model.Setting;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The users of the {@link WarmUp}, who send one batch after another. For the loop's thread. */
final class WarmUpUsers {
  /** A method that each batch calls once is compiled after about a hundred. */
  private static final int BATCHES = 150;

  private static final long TIMEOUT_NANOS = 30_000_000_000L;

  private final CompletableFuture<Integer> done;
  private final Setting setting;
  private final Packed x;
  private final List<StreamObserver<Query>> streams = new ArrayList<>();
  private int answers;

  /**
   * Starts at once, with one user on each connection.
   *
   * @param done gets the number of answers, or the first refusal
   */
  WarmUpUsers(
      NettyLoop loop, List<Channel> connections, Setting setting, CompletableFuture<Integer> done) {
    this.done = done;
    this.setting = setting;
    x = Matrices.pack(setting.arithmetic().zeros(1, setting.cols()));
    for (Channel connection : connections) {
      LoopObserver<Answer> listener =
          new LoopObserver<>(
              loop, this::answered, end -> done.completeExceptionally(end.asException()));
      streams.add(UsersGrpc.newStub(connection).connect(listener));
    }
    send(0);
  }

  private void send(int batch) {
    Terms.Builder terms =
        Terms.newBuilder()
            .setDecodeAtUser(batch % 4 == 1)
            .setEmulation(Emulations.of(setting, setting.delayNanos(0, batch), batch % 4 != 3))
            .setGroup(batch + 1L)
            .setGroupVectors(streams.size());
    Query query =
        Query.newBuilder()
            .setId(batch)
            .setVersion(WarmUp.VERSION)
            .setX(x)
            .setTimeoutNanos(TIMEOUT_NANOS)
            .setTerms(terms)
            .build();
    streams.forEach(stream -> stream.onNext(query));
  }

  private void answered(Answer answer) {
    if (answer.hasFailure()) {
      done.completeExceptionally(new IOException(answer.getFailure().getMessage()));
    } else if (answer.hasY() || answer.hasCoded()) {
      answers++;
      if (answers == BATCHES * streams.size()) {
        done.complete(answers);
      } else if (answers % streams.size() == 0) {
        send(answers / streams.size());
      }
    }
  }
}
