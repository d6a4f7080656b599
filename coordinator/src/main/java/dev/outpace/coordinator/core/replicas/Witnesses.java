package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import java.util.HashMap;
import java.util.Map;

/**
 * Whether this coordinator's catalogue is current. Its own disk cannot say, since that may have
 * been put back from a backup. Any other coordinator can. So can the nodes, which store the latest
 * confirmed revision for the day when no other coordinator answers.
 */
final class Witnesses {
  /** Once one node has reported, the others get this long, of which they need a redial's time. */
  private static final int NODE_BEATS = 6;

  private final Members members;
  private final Map<Integer, RevisionId> witnessed = new HashMap<>();
  private RevisionId latest = RevisionId.getDefaultInstance();
  private boolean heardPeer;
  private long beatsSinceReport;

  Witnesses(Members members) {
    this.members = members;
  }

  void beat() {
    beatsSinceReport += witnessed.isEmpty() ? 0 : 1;
  }

  /** Returns whether this is news. */
  boolean heard(Node node, RevisionId confirmed, Revision own) {
    consider(confirmed, own);
    return !confirmed.equals(witnessed.put(node.index, confirmed));
  }

  void heard(ReplicaState peer, Revision own) {
    heardPeer |= peer.getRevision().getId().getNumber() > 0;
    consider(peer.getConfirmed(), own);
  }

  /** Of two with one number, the one that tells against {@code own} is kept. */
  void consider(RevisionId confirmed, Revision own) {
    if (confirmed.getNumber() > latest.getNumber()
        || (confirmed.getNumber() == latest.getNumber()
            && Revisions.outdates(confirmed, own.getId()))) {
      latest = confirmed;
    }
  }

  /** The latest confirmed revision that this coordinator has heard of. */
  RevisionId latest() {
    return latest;
  }

  /** Whether those who would know of a later revision have had their say. */
  boolean consulted() {
    return heardPeer
        || beatsSinceReport >= NODE_BEATS
        || members.current().stream().allMatch(node -> witnessed.containsKey(node.index));
  }

  /** Whether every node that can be reached has stored this revision, or a later one. */
  boolean allStored(long number) {
    return members.current().stream()
        .filter(Node::reachable)
        .map(node -> witnessed.getOrDefault(node.index, RevisionId.getDefaultInstance()))
        .allMatch(stored -> stored.getNumber() >= number);
  }
}
