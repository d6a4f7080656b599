package dev.outpace.runtime;

import java.lang.management.ManagementFactory;

/** Lets a role refuse a large allocation, where running out of memory would end it. */
public final class Heap {
  /** The rest is the young generation, and room for requests. */
  private static final double SHARE_FOR_MODELS = 0.7;

  private Heap() {}

  public static boolean hasRoomFor(long bytes) {
    if (fits(bytes)) {
      return true;
    }
    ManagementFactory.getMemoryMXBean().gc();
    return fits(bytes);
  }

  private static boolean fits(long bytes) {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory() + bytes
        <= runtime.maxMemory() * SHARE_FOR_MODELS;
  }
}
