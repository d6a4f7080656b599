package dev.outpace.client.process;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Reply;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.UserNote.Verdict;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A query that has ended and is still to be judged.
 *
 * @param answerLength the stored rows of W
 * @param crowded whether its decoding took turns with other users', who would have a device each
 * @param reply null if it ended in {@code error}
 */
record Exchange(
    Vectors vectors,
    int answerLength,
    boolean crowded,
    long intendedNanos,
    long sentNanos,
    long endedNanos,
    @Nullable Reply reply,
    @Nullable Throwable error) {

  Verdict judge(long id) {
    Verdict.Builder verdict =
        Verdict.newBuilder().setId(id).setSendLagNanos(sentNanos - intendedNanos);
    if (reply == null) {
      Throwable cause = error instanceof CompletionException ? error.getCause() : error;
      boolean late =
          cause instanceof OutpaceException known
              && known.reason() == OutpaceException.Reason.TIMEOUT;
      return verdict
          .setStatus(late ? Verdict.Status.TIMEOUT : Verdict.Status.FAILED)
          .setError(String.valueOf(cause instanceof OutpaceException ? cause.getMessage() : cause))
          .setWallNanos(endedNanos - intendedNanos)
          .build();
    }
    flaw(reply.y()).ifPresent(flaw -> verdict.setStatus(Verdict.Status.WRONG).setError(flaw));
    long waitNanos = crowded ? reply.decodeWaitNanos() : 0;
    return verdict
        .setWallNanos(reply.doneAtNanos() - waitNanos - intendedNanos)
        .setUserWaitNanos(waitNanos)
        .setDecoding(reply.decoding())
        .setUserDecodeNanos(reply.userDecodeNanos())
        .setTrace(reply.trace())
        .build();
  }

  private Optional<String> flaw(Matrix y) {
    return y.rows() == vectors.x().rows() && y.cols() == answerLength
        ? vectors.flaw(y)
        : Optional.of("The answer has the wrong shape, " + y.rows() + " x " + y.cols() + ".");
  }
}
