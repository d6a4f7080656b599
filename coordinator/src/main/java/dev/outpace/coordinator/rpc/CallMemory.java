package dev.outpace.coordinator.rpc;

import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.Refusal;
import io.grpc.Context;
import io.grpc.Status;

/** The heap that one call holds outside the core, until the call ends. Safe for many threads. */
public final class CallMemory {
  private final MemoryBudget budget;
  private long held;
  private boolean ended;

  /** For the call whose handler asks. */
  public CallMemory(MemoryBudget budget) {
    this.budget = budget;
    // A call's context is cancelled however the call ends.
    Context.current().addListener(call -> end(), Runnable::run);
  }

  /** Throws a {@link Refusal} if there is no room. */
  public synchronized void reserve(long bytes) {
    if (ended) {
      throw new Refusal(Status.Code.CANCELLED, "The call has ended.");
    }
    boolean alone = budget.reserved() == held;
    if (!(alone ? budget.tryReserveRoom(bytes) : budget.tryReserve(bytes))) {
      throw new Refusal(
          Status.Code.RESOURCE_EXHAUSTED,
          held + bytes > budget.room()
              ? "As plain numbers this request takes %d MiB, but the coordinator has %d MiB for requests; raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS, or use the Java client, which sends it packed."
                  .formatted((held + bytes) >> 20, budget.room() >> 20)
              : "The cluster is full, with its memory for requests in use; send fewer at once, or try again.");
    }
    held += bytes;
  }

  public synchronized void release(long bytes) {
    if (!ended) {
      held -= bytes;
      budget.release(bytes);
    }
  }

  private synchronized void end() {
    release(held);
    ended = true;
  }
}
