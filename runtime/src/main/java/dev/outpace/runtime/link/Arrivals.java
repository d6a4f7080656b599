package dev.outpace.runtime.link;

import dev.outpace.v1.Flow;

/**
 * What the receiving end learns of a link from the stamps on its frames: how long each waited in
 * buffers, and how fast the link is.
 *
 * <p>A frame's transit is its arrival on this clock less its departure on the other. That includes
 * the unknown distance between the clocks, which cancels when two transits are compared.
 */
final class Arrivals {
  private static final long IDLE_NANOS = 5_000_000;

  private static final long STALE_NANOS = 10_000_000_000L;

  private final long groupBytes;
  private long receivedBytes;
  private long lastNanos;

  /** The transit of a frame that waits for no other. */
  private long bareTransit;

  private long queuedNanos;
  private long timedBytes;
  private long timedNanos;
  private long measuredNanos;
  private final LesserOfTwo nanosPerByte = new LesserOfTwo();

  /** The speed is measured over this many bytes at a time. */
  Arrivals(long groupBytes) {
    this.groupBytes = groupBytes;
  }

  /** False for a frame that is not the latest. */
  boolean add(Flow stamp, long now) {
    long bytes = stamp.getSentBytes() - receivedBytes;
    if (bytes <= 0) {
      return false;
    }
    boolean first = receivedBytes == 0;
    long transit = now - stamp.getSentNanos();
    // Starting afresh whenever possible follows clocks that drift, and routes that change. A small
    // frame that had waited for another would have come right behind it.
    boolean alone = stamp.getLight() && now - lastNanos > IDLE_NANOS;
    bareTransit = first || alone ? transit : Math.min(bareTransit, transit);
    queuedNanos = transit - bareTransit;
    if (!first && bytes >= groupBytes / 16) {
      // The link worked on this frame since it was sent, or since it was done with the last.
      time(bytes, Math.min(queuedNanos, now - lastNanos), now);
    }
    receivedBytes = stamp.getSentBytes();
    lastNanos = now;
    return true;
  }

  private void time(long bytes, long nanos, long now) {
    timedBytes += bytes;
    timedNanos += nanos;
    if (timedBytes >= groupBytes) {
      nanosPerByte.add((double) Math.max(1, timedNanos) / (double) timedBytes);
      timedBytes = 0;
      timedNanos = 0;
      measuredNanos = now;
    }
  }

  /** 0 while unknown. */
  double nanosPerByte() {
    return nanosPerByte.value();
  }

  /** Whether the speed was last measured long before the latest frame came. */
  boolean speedIsStale() {
    return lastNanos - measuredNanos > STALE_NANOS;
  }

  /** Tells the sender about the latest frame. */
  void acknowledge(Flow.Builder stamp, long now) {
    if (receivedBytes > 0) {
      stamp
          .setReceivedBytes(receivedBytes)
          .setQueuedNanos(queuedNanos)
          .setHeldNanos(now - lastNanos)
          .setNanosPerByte((float) nanosPerByte())
          .setSpeedIsStale(speedIsStale());
    }
  }
}
