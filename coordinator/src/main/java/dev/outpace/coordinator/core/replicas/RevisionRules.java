package dev.outpace.coordinator.core.replicas;

import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Proposal;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.LongSupplier;

/** Which revision follows which. Only the first coordinator, the writer, makes new ones. */
public final class RevisionRules {
  /** A coordinator that has missed more drops and replacements sets the earlier files aside. */
  private static final int MOST_RETIRED = 256;

  private static final Comparator<Revision> ORDER =
      Comparator.comparingLong((Revision revision) -> revision.getId().getNumber())
          .thenComparing(Revision::getConfirmed)
          .thenComparingLong(revision -> revision.getId().getChange());

  private RevisionRules() {}

  /**
   * The revision that a coordinator moves to: the latest that it hears of in the writer's cluster,
   * or else in its own, or else in any.
   *
   * @param known its own revision and those of the others that it hears, by their indexes
   */
  static Revision latest(int self, SortedMap<Integer, Revision> known) {
    Revision own = known.getOrDefault(self, Revision.getDefaultInstance());
    Revision writers = known.getOrDefault(0, own);
    long cluster = clusterOf(writers) != 0 ? clusterOf(writers) : clusterOf(own);
    return known.values().stream()
        .filter(each -> each.getId().getNumber() > 0)
        .filter(
            each -> cluster == 0 || each.getId().getCluster() == cluster || each.equals(writers))
        .max(ORDER)
        .orElse(own);
  }

  /**
   * What the writer stores next, if anything. It moves only once every coordinator is where it is,
   * so a writer that has lost its disk cannot write before it has caught up.
   *
   * @param all the state of every coordinator, the writer's first
   */
  static Optional<Revision> next(List<ReplicaState> all, LongSupplier newId) {
    Revision own = all.get(0).getRevision();
    RevisionId id = own.getId();
    if (all.stream()
        .anyMatch(state -> state.getMoving() || ORDER.compare(state.getRevision(), own) != 0)) {
      return Optional.empty();
    }
    if (id.getNumber() > 0 && !own.getConfirmed()) {
      return Optional.of(own.toBuilder().setConfirmed(true).build());
    }
    long witnessed =
        all.stream().mapToLong(state -> state.getWitnessed().getNumber()).max().orElse(0);
    boolean several = all.size() > 1;
    if (witnessed > 0 || (several && (id.getCluster() == 0 || !Revisions.isShared(id)))) {
      // Every disk was put back, or these coordinators have not shared this catalogue so far.
      // Nobody has anything better, so the same models get a number that the nodes will accept.
      long number = Math.max(id.getNumber(), witnessed) + 1;
      return Optional.of(successor(own, number, newId.getAsLong(), several).build());
    }
    return all.stream()
        .flatMap(state -> state.getProposalsList().stream())
        .filter(asked -> asked.hasRevision() && asked.getRevision().getBase().equals(id))
        .filter(asked -> all.stream().allMatch(state -> hasFileFor(state, asked)))
        .map(Proposal::getRevision)
        .findFirst();
  }

  static boolean hasFileFor(ReplicaState state, Proposal proposal) {
    return !proposal.hasVersion() || state.getHeldList().contains(proposal.getVersion());
  }

  /**
   * What a user's edit makes of this confirmed revision. Nothing else retires a version. Throws
   * what the edit throws.
   */
  static Revision edited(Revision base, CatalogEdit edit, long change, boolean shared) {
    Revision.Builder next = successor(base, base.getId().getNumber() + 1, change, shared);
    edit.applyTo(next);
    List<Long> retired = new ArrayList<>(base.getRetiredList());
    base.getModelsMap().values().stream()
        .filter(version -> !next.getModelsMap().containsValue(version))
        .forEach(retired::add);
    int forgotten = Math.max(0, retired.size() - MOST_RETIRED);
    return next.clearRetired().addAllRetired(retired.subList(forgotten, retired.size())).build();
  }

  /**
   * An unconfirmed revision with the same content. If there is no cluster yet, it founds one.
   *
   * @param change random, and not 0
   * @param shared whether it is for several coordinators
   */
  public static Revision.Builder successor(
      Revision before, long number, long change, boolean shared) {
    RevisionId old = before.getId();
    RevisionId.Builder id =
        RevisionId.newBuilder()
            .setNumber(number)
            .setChange(change)
            .setCluster(old.getCluster() == 0 ? change : old.getCluster())
            .setLastShared(shared ? number : Revisions.lastShared(old));
    return before.toBuilder().setId(id).setBase(confirmedBy(before)).clearConfirmed().clearAlone();
  }

  /** The latest revision that this one shows to be confirmed. */
  static RevisionId confirmedBy(Revision revision) {
    return revision.getConfirmed() ? revision.getId() : revision.getBase();
  }

  /** 0 until a revision of its cluster is confirmed, since the founding may yet come to nothing. */
  static long clusterOf(Revision revision) {
    return confirmedBy(revision).getCluster();
  }
}
