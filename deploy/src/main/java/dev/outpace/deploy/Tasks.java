package dev.outpace.deploy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Blocking I/O with a deadline, or on many hosts at once. */
final class Tasks {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "outpace-deploy");
            thread.setDaemon(true);
            return thread;
          });

  interface Step<T> {
    void take(T item) throws IOException;
  }

  private Tasks() {}

  static <T> Future<T> start(Callable<T> task) {
    return THREADS.submit(task);
  }

  /** An interrupt is kept for later, so that no request to a host is left half done. */
  static <T> T finish(Future<T> task, Duration patience) throws IOException {
    try {
      return task.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof IOException io ? io : new IOException(e);
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + patience.toSeconds() + " s", e);
    } catch (InterruptedException e) {
      try {
        return finish(task, patience);
      } finally {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Takes the step for all items at once, waits for all, and reports every failure. Each wait
   * within a step has a deadline of its own, which depends on how much there is to copy.
   */
  static <T> void forAll(Collection<T> items, Step<T> step) throws IOException {
    List<Future<T>> tasks = new ArrayList<>();
    for (T item : items) {
      tasks.add(
          start(
              () -> {
                step.take(item);
                return item;
              }));
    }
    List<IOException> failures = new ArrayList<>();
    for (Future<T> task : tasks) {
      try {
        finish(task, Duration.ofDays(1));
      } catch (IOException e) {
        failures.add(e);
      }
    }
    if (failures.size() == 1) {
      throw failures.get(0);
    } else if (!failures.isEmpty()) {
      List<String> causes = failures.stream().map(IOException::getMessage).distinct().toList();
      throw new IOException(String.join("\n", causes), failures.get(0));
    }
  }

  /** The pause between two looks at something that is awaited. */
  static void pause() throws InterruptedIOException {
    pause(Duration.ofMillis(100));
  }

  static void pause(Duration duration) throws InterruptedIOException {
    try {
      Thread.sleep(duration.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted.");
    }
  }
}
