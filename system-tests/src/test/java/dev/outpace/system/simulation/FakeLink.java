package dev.outpace.system.simulation;

import dev.outpace.coding.model.Link;
import dev.outpace.runtime.loop.Peer;

/** The real link of one node, as it is now. Its streams come and go. */
final class FakeLink {
  Link speed = Link.IDEAL;

  /** The chance that a frame is lost, and that one is repeated. */
  double trouble;

  /** Lowering this scales the whole transport down, so that tiny matrices travel in pieces. */
  int pieceBytes = Peer.PIECE_BYTES;

  /** The slowest bandwidth that must work: 1 Mbit/s, scaled as the pieces are. */
  double leastBitsPerSecond() {
    return 1e6 * pieceBytes / Peer.PIECE_BYTES;
  }
}
