package dev.outpace.deploy;

import java.time.Duration;

/** The end of a wait, on the clock of {@link System#nanoTime}. */
record Deadline(long nanos) {
  static Deadline after(Duration patience) {
    return new Deadline(System.nanoTime() + patience.toNanos());
  }

  boolean passed() {
    return System.nanoTime() - nanos >= 0;
  }
}
