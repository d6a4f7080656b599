package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.Refusal;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** How a call's thread waits for a future of the core. Both methods throw its {@link Refusal}. */
public final class BlockingWaits {
  private static final long POLL_MILLIS = 100;

  private BlockingWaits() {}

  /** Whether it completes within a moment. */
  public static boolean settlesSoon(CompletableFuture<Boolean> future) {
    try {
      return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException notYet) {
      return false;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new CompletionException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(Status.Code.UNAVAILABLE, "The coordinator is stopping.");
    }
  }

  /** If {@code meanwhile} throws, the future is cancelled. */
  static void until(CompletableFuture<Boolean> future, Runnable meanwhile) {
    try {
      while (!settlesSoon(future)) {
        meanwhile.run();
      }
    } finally {
      future.cancel(false);
    }
  }
}
