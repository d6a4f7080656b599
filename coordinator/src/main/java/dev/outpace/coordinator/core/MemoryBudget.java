package dev.outpace.coordinator.core;

/**
 * The heap that requests may take. The <em>room</em> is what the models leave. Requests together
 * keep to half of it, the <em>limit</em>, which leaves the rest to loads and to garbage; one that
 * is alone may take all the room. Safe for many threads.
 */
public final class MemoryBudget {
  private final long capacityBytes;
  private long modelBytes;
  private long reservedBytes;

  /** {@code capacityBytes} is for models and requests together. */
  public MemoryBudget(long capacityBytes) {
    this.capacityBytes = capacityBytes;
  }

  public synchronized long room() {
    return Math.max(0, capacityBytes - modelBytes);
  }

  public synchronized long limit() {
    return room() / 2;
  }

  public synchronized long reserved() {
    return reservedBytes;
  }

  /** Sets the bytes aside if they fit within the limit, or are alone and fit in the room. */
  public synchronized boolean tryReserve(long bytes) {
    return reserveWithin(reservedBytes == 0 ? room() : limit(), bytes);
  }

  /** Sets the bytes aside if they fit in the room, even past the limit. */
  public synchronized boolean tryReserveRoom(long bytes) {
    return reserveWithin(room(), bytes);
  }

  public synchronized void release(long bytes) {
    reservedBytes -= bytes;
  }

  /** Notes what the models take now. */
  public synchronized void modelsTake(long bytes) {
    modelBytes = bytes;
  }

  private boolean reserveWithin(long bound, long bytes) {
    if (bytes > bound - reservedBytes) {
      return false;
    }
    reservedBytes += bytes;
    return true;
  }
}
