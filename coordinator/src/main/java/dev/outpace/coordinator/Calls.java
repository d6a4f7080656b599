package dev.outpace.coordinator;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.IoErrors;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what a handler throws into a status whose description a user can act on. */
final class Calls {
  private static final Logger LOG = LoggerFactory.getLogger(Calls.class);

  interface Step {
    void run() throws IOException;
  }

  interface Reply<T> {
    T make() throws IOException;
  }

  private Calls() {}

  static <T> void answer(StreamObserver<T> call, Reply<T> reply) {
    attempt(
        call,
        () -> {
          call.onNext(reply.make());
          call.onCompleted();
        });
  }

  /** Runs the step. If it throws, the call is failed and the result is false. */
  static boolean attempt(StreamObserver<?> call, Step step) {
    Status status;
    try {
      step.run();
      return true;
    } catch (Refusal e) {
      status = e.status();
    } catch (BadInputException e) {
      status = Status.INVALID_ARGUMENT.withDescription(e.getMessage());
    } catch (IOException e) {
      status = Status.DATA_LOSS.withDescription("On the coordinator: " + IoErrors.describe(e));
      LOG.warn("{}", status.getDescription());
    } catch (RuntimeException e) {
      LOG.error("A call failed.", e);
      status = Status.INTERNAL.withDescription("The coordinator failed (" + e + "); see its log.");
    }
    call.onError(status.asException());
    return false;
  }
}
