package dev.outpace.edge;

import java.util.function.LongSupplier;

/** The heap that jobs and decodings have set aside. What does not fit is not taken on. */
final class MemoryAccount {
  private final LongSupplier limitBytes;
  private long reservedBytes;
  private boolean ranShort;

  MemoryAccount(LongSupplier limitBytes) {
    this.limitBytes = limitBytes;
  }

  long freeBytes() {
    return limitBytes.getAsLong() - reservedBytes;
  }

  boolean tryReserve(long bytes) {
    boolean fits = bytes <= freeBytes();
    reservedBytes += fits ? bytes : 0;
    ranShort |= !fits;
    return fits;
  }

  /** Whether something did not fit since this was last asked. */
  boolean ranShort() {
    boolean result = ranShort;
    ranShort = false;
    return result;
  }

  void release(long bytes) {
    reservedBytes -= bytes;
  }

  boolean empty() {
    return reservedBytes == 0;
  }
}
