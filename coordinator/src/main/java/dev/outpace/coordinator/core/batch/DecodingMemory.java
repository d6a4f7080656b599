package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.runtime.loop.Loop;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/**
 * The memory of decodings and rank tests in the coordinator. Most batches need neither, and one
 * from barely enough symbols takes many times the usual, so it is reserved when it is needed, out
 * of the half of the room that queries leave.
 */
final class DecodingMemory {
  private static final long RETRY_NANOS = 5_000_000;

  private final Loop loop;
  private final MemoryBudget memory;
  private final IntSupplier batchesInFlight;
  private int holders;
  private int waiters;

  DecodingMemory(Loop loop, MemoryBudget memory, IntSupplier batchesInFlight) {
    this.loop = loop;
    this.memory = memory;
    this.batchesInFlight = batchesInFlight;
  }

  /**
   * Tells {@code then} whether the bytes have been reserved. It waits for them while another
   * decoding, or a batch that is not waiting itself, may yet give some back.
   *
   * @param wanted false once the caller has lost interest, after which it is told nothing
   */
  void reserve(long bytes, BooleanSupplier wanted, Consumer<Boolean> then) {
    if (tryReserve(bytes)) {
      then.accept(true);
    } else if (bytes < memory.room() && (holders > 0 || waiters + 1 < batchesInFlight.getAsInt())) {
      waiters++;
      loop.after(
          RETRY_NANOS,
          () -> {
            waiters--;
            if (wanted.getAsBoolean()) {
              reserve(bytes, wanted, then);
            }
          });
    } else {
      then.accept(false);
    }
  }

  boolean tryReserve(long bytes) {
    boolean reserved = memory.tryReserveRoom(bytes);
    holders += reserved ? 1 : 0;
    return reserved;
  }

  /** Whether so many bytes would be reserved at the latest when other decodings have ended. */
  boolean hasRoom(long bytes) {
    return bytes < memory.room() / 2;
  }

  void release(long bytes) {
    holders--;
    memory.release(bytes);
  }
}
