package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Whether this coordinator's catalogue is current. Its own disk cannot say, since that may have
 * been put back from a backup. Another coordinator can. So can the edge nodes, which store the
 * latest confirmed revision for the day when no other coordinator answers. One node's file may be
 * wrong, so it takes two, unless the cluster has no more than one.
 */
final class RevisionWitnesses {
  /** Once one node has reported, the others get this long, of which they need a redial's time. */
  private static final int NODE_BEATS = 6;

  private static final int QUORUM = 2;
  private static final Comparator<RevisionId> BY_NUMBER =
      Comparator.comparingLong(RevisionId::getNumber);

  private final boolean writer;
  private final Members members;

  /** The last word of each node and of each other coordinator, by its index. */
  private final Map<Integer, RevisionId> nodes = new HashMap<>();

  private final Map<Integer, ReplicaState> coordinators = new HashMap<>();
  private boolean vouchedFor;
  private long beatsSinceReport;

  RevisionWitnesses(int self, Members members) {
    this.writer = self == 0;
    this.members = members;
  }

  void beat() {
    beatsSinceReport += nodes.isEmpty() ? 0 : 1;
  }

  /** Returns whether this is news. */
  boolean heard(Node node, RevisionId confirmed) {
    return !confirmed.equals(nodes.put(node.index, confirmed));
  }

  /** Two that are not the writer may both have missed what it did alone, so neither can vouch. */
  void heard(int peer, ReplicaState state) {
    coordinators.put(peer, state);
    vouchedFor |= (writer || peer == 0) && state.getRevision().getId().getNumber() > 0;
  }

  /** Whether those who would know of a later revision have had their say. */
  boolean consulted() {
    return vouchedFor
        || beatsSinceReport >= NODE_BEATS
        || members.current().stream().allMatch(node -> nodes.containsKey(node.index));
  }

  /** Whether this revision, or any one node, says that its cluster has had several coordinators. */
  boolean mayHaveHadOthers(Revision own) {
    return Stream.concat(Stream.of(own.getId()), trustedWords().filter(word -> outdates(word, own)))
        .anyMatch(Revisions::everShared);
  }

  /** The latest confirmed revision that outdates this one, by anybody's word. */
  Optional<RevisionId> later(Revision own) {
    Stream<RevisionId> byCoordinators =
        coordinators.values().stream()
            .flatMap(
                state ->
                    Stream.of(RevisionRules.confirmedBy(state.getRevision()), state.getWitnessed()))
            .filter(confirmed -> outdates(confirmed, own));
    return Stream.concat(byCoordinators, laterOnNodes(own).stream()).max(BY_NUMBER);
  }

  /** The same by the word of enough nodes. */
  Optional<RevisionId> laterOnNodes(Revision own) {
    return trustedWords()
        .filter(confirmed -> outdates(confirmed, own))
        .sorted(BY_NUMBER.reversed())
        .skip(Math.min(QUORUM, members.current().size()) - 1L)
        .findFirst();
  }

  private static boolean outdates(RevisionId confirmed, Revision own) {
    RevisionId id = own.getId();
    // Others may have founded the cluster anew, while this disk was away with the first attempt.
    boolean founding = Revisions.isShared(id) && RevisionRules.clusterOf(own) == 0;
    return Revisions.outdates(confirmed, founding ? id.toBuilder().clearCluster().build() : id);
  }

  /** Whether the writer has another cluster's catalogue, by its own word or else by the nodes'. */
  boolean foreign(Revision own) {
    long ours = own.getId().getCluster();
    ReplicaState first = coordinators.get(0);
    if (first != null && first.getRevision().getId().getNumber() > 0) {
      long theirs = RevisionRules.clusterOf(first.getRevision());
      return theirs != 0 && theirs != ours;
    }
    long agreeing = trustedWords().filter(word -> word.getCluster() == ours).count();
    long others =
        trustedWords().filter(word -> word.getCluster() != 0 && word.getCluster() != ours).count();
    return !writer && others >= QUORUM && others > agreeing;
  }

  private Stream<RevisionId> trustedWords() {
    return trustedNodes()
        .map(node -> nodes.get(node.index))
        .filter(Objects::nonNull)
        .filter(word -> word.getNumber() > 0);
  }

  private Stream<Node> trustedNodes() {
    return members.current().stream().filter(node -> !node.quarantined());
  }

  /** Whether every trusted node that can be reached has stored this revision, or a later one. */
  boolean allStored(RevisionId confirmed) {
    return trustedNodes()
        .filter(Node::reachable)
        .map(node -> nodes.getOrDefault(node.index, RevisionId.getDefaultInstance()))
        .noneMatch(stored -> Revisions.supersedes(confirmed, stored));
  }
}
