package dev.outpace.runtime.loop;

/** The sending end of a stream, for use on the owner thread. Sending never blocks or fails. */
public interface Peer<M> {
  void send(M message);

  /** Whether so much is waiting to leave that no new work should be added. */
  boolean congested();

  void close(String reason);
}
