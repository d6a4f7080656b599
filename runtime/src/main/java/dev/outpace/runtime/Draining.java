package dev.outpace.runtime;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The wait for work in flight when a role is told to stop. */
public final class Draining {
  private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private Draining() {}

  public static void await(BooleanSupplier idle) {
    long start = System.nanoTime();
    while (!idle.getAsBoolean() && System.nanoTime() - start < LIMIT_NANOS) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
  }
}
