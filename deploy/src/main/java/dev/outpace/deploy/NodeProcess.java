package dev.outpace.deploy;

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
    /** Its host cannot be reached. */
    UNKNOWN
  }

  boolean alive() {
    return state == State.RUNNING || state == State.PAUSED;
  }
}
