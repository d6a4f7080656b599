package dev.outpace.coordinator.rpc;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.IoErrors;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what a handler throws into a status whose description a user can act on. */
public final class Handlers {
  private static final Logger LOG = LoggerFactory.getLogger(Handlers.class);

  public interface Step {
    void run() throws IOException;
  }

  public interface Reply<T> {
    T make() throws IOException;
  }

  private Handlers() {}

  public static <T> void answer(StreamObserver<T> call, Reply<T> reply) {
    attempt(
        call,
        () -> {
          call.onNext(reply.make());
          call.onCompleted();
        });
  }

  /** Runs the step. If it throws, the call is failed and the result is false. */
  public static boolean attempt(StreamObserver<?> call, Step step) {
    try {
      step.run();
      return true;
    } catch (IOException | RuntimeException e) {
      call.onError(statusOf(e).asException());
      return false;
    }
  }

  /** What the client is told. A failure that is not its own is also logged. */
  public static Status statusOf(Exception thrown) {
    if (thrown instanceof Refusal refusal) {
      return refusal.status();
    }
    if (thrown instanceof BadInputException) {
      return Status.INVALID_ARGUMENT.withDescription(thrown.getMessage());
    }
    if (thrown instanceof IOException e) {
      String description = "On the coordinator: " + IoErrors.describe(e);
      LOG.warn("{}", description);
      return Status.DATA_LOSS.withDescription(description);
    }
    LOG.error("A call failed.", thrown);
    return Status.INTERNAL.withDescription("The coordinator failed (" + thrown + "); see its log.");
  }
}
