package dev.outpace.client.process;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Reply;
import dev.outpace.v1.UserNote.Verdict;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A request that has ended and is still to be judged.
 *
 * @param reply null if it ended in {@code error}
 */
record Exchange(
    Vectors vectors,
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
    vectors
        .flaw(reply.y())
        .ifPresent(flaw -> verdict.setStatus(Verdict.Status.WRONG).setError(flaw));
    return verdict
        .setWallNanos(reply.doneAtNanos() - intendedNanos)
        .setUserDecodeNanos(reply.userDecodeNanos())
        .setTrace(reply.trace())
        .build();
  }
}
