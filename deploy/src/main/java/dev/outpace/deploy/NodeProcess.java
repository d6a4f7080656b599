package dev.outpace.deploy;

import org.jspecify.annotations.Nullable;

/**
 * A node's process, as its host sees it.
 *
 * @param pid 0 unless it is running or paused
 */
public record NodeProcess(String host, long pid, State state) {
  public enum State {
    RUNNING,
    PAUSED,
    DEAD,
    /** Its host cannot be reached, or only shares the folder with this one. */
    UNKNOWN
  }

  /** Whether a process is known to be dead or paused; null stands for one that is not ours. */
  static boolean halted(@Nullable NodeProcess process) {
    return process != null && (process.state == State.DEAD || process.state == State.PAUSED);
  }

  boolean alive() {
    return state == State.RUNNING || state == State.PAUSED;
  }
}
