package dev.outpace.client.link;

import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.v1.Answer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decodes at the user: chooses the thread, and takes the times. */
final class AnswerDecoder {
  private final NettyLoop loop;
  private final @Nullable Executor executor;

  /** Without an executor, short decodings run on the loop and long ones on its workers. */
  AnswerDecoder(NettyLoop loop, @Nullable Executor executor) {
    this.loop = loop;
    this.executor = executor;
  }

  /** Hands the reply to {@code then} on the loop, or nothing if the products do not decode. */
  void decode(PendingQuery query, Answer answer, Consumer<Optional<Reply>> then) {
    Decoder decoder = query.model.decoder();
    long arrivedNanos = loop.nanos();
    Supplier<Optional<Reply>> decoding = () -> timed(decoder, answer, arrivedNanos);
    if (executor == null) {
      loop.compute(decoder.estimatedNanos(query.x.getRows()), decoding, then);
    } else {
      // Joining on the loop treats a failure like that of any other task.
      CompletableFuture<Optional<Reply>> done = CompletableFuture.supplyAsync(decoding, executor);
      var unused = done.whenComplete((reply, bug) -> loop.run(() -> then.accept(done.join())));
    }
  }

  private Optional<Reply> timed(Decoder decoder, Answer answer, long arrivedNanos) {
    long startNanos = loop.nanos();
    return decoder
        .solve(answer.getCoded())
        .map(
            decoded -> {
              long now = loop.nanos();
              return new Reply(
                  decoded.answers(),
                  answer.getTrace(),
                  decoded.algorithm(),
                  startNanos - arrivedNanos,
                  now - startNanos,
                  now);
            });
  }
}
