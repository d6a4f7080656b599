package dev.outpace.runtime.loop;

/** The sending end of a stream, for use on the owner thread. Sending never blocks or fails. */
public interface Peer<M> {
  int PIECE_BYTES = 64 << 10;

  void send(M message);

  /** The most of a matrix that one frame should carry. Half a second at 1 Mbit/s, by default. */
  default int pieceBytes() {
    return PIECE_BYTES;
  }

  /** Whether so much is waiting to leave that no new work should be added. */
  boolean congested();

  void close(String reason);
}
