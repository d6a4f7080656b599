package dev.outpace.lab.run;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request to stop, and holds the JVM's exit until it is closed. */
public final class Interruption implements AutoCloseable {
  private static final long GRACE_SECONDS = 60;

  /** Unwinds an experiment that was asked to stop. */
  static final class Requested extends RuntimeException {
    Requested() {
      super("It was interrupted.");
    }
  }

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::requestAndWait, "outpace-interruption");
  private volatile boolean requested;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public boolean requested() {
    return requested;
  }

  void check() {
    if (requested) {
      throw new Requested();
    }
  }

  void requestAndWait() {
    requested = true;
    try {
      var unused = closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is running, and has just been let go.
    }
  }
}
