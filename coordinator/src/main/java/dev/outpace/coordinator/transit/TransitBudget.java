package dev.outpace.coordinator.transit;

/** The bytes that all calls together may have in transit. Safe for many threads. */
final class TransitBudget {
  /** A call may always hold this much, so that a full coordinator still tells its status. */
  private static final long FREE_BYTES = 4096;

  private final long limit;
  private long used;

  TransitBudget(long limit) {
    this.limit = limit;
  }

  long limit() {
    return limit;
  }

  synchronized long used() {
    return used;
  }

  /** Takes more for a call that has {@code held} already, if there is room. */
  synchronized boolean tryTake(long bytes, long held) {
    if (used + bytes > limit && held + bytes > FREE_BYTES) {
      return false;
    }
    used += bytes;
    return true;
  }

  synchronized void giveBack(long bytes) {
    used -= bytes;
  }
}
