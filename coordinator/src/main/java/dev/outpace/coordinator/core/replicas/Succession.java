package dev.outpace.coordinator.core.replicas;

import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Proposal;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Which revision follows which. Only the first coordinator, the writer, makes new ones. */
public final class Succession {
  /** Every coordinator moves to the latest revision that it hears of. */
  static final Comparator<Revision> ORDER =
      Comparator.comparingLong((Revision revision) -> revision.getId().getNumber())
          .thenComparing(Revision::getConfirmed)
          .thenComparingLong(revision -> revision.getId().getChange());

  private Succession() {}

  /**
   * What the writer stores next, if anything. It moves only once every coordinator is where it is,
   * so a writer that has lost its disk cannot write before it has caught up.
   *
   * @param all the state of every coordinator, the writer's first
   */
  static Optional<Revision> next(List<ReplicaState> all, LongSupplier newId) {
    ReplicaState writer = all.get(0);
    Revision own = writer.getRevision();
    if (all.stream()
        .anyMatch(state -> state.getMoving() || ORDER.compare(state.getRevision(), own) != 0)) {
      return Optional.empty();
    }
    long lacked =
        all.stream()
            .map(ReplicaState::getConfirmed)
            .filter(confirmed -> Revisions.outdates(confirmed, own.getId()))
            .mapToLong(RevisionId::getNumber)
            .max()
            .orElse(0);
    if (own.getId().getNumber() == 0 || lacked > 0) {
      // The cluster is new, or every disk was put back. Either way nobody has anything better.
      return Optional.of(numbered(own.toBuilder().clearBase(), lacked + 1, newId.getAsLong()));
    }
    if (all.stream().anyMatch(ReplicaState::getDraining)) {
      return Optional.empty();
    }
    if (!own.getConfirmed()) {
      return Optional.of(own.toBuilder().setConfirmed(true).build());
    }
    return all.stream()
        .flatMap(state -> state.getProposalsList().stream())
        .filter(asked -> asked.getRevision().getId().getNumber() == own.getId().getNumber() + 1)
        .filter(asked -> all.stream().allMatch(state -> hasFileFor(state, asked)))
        .map(Proposal::getRevision)
        .findFirst();
  }

  static boolean hasFileFor(ReplicaState state, Proposal proposal) {
    return !proposal.hasVersion() || state.getHeldList().contains(proposal.getVersion());
  }

  /** The revision that follows this confirmed one. Throws what the edit throws. */
  static Revision edited(Revision base, Edit edit, long change) {
    Revision.Builder content = base.toBuilder().setBase(base.getId());
    edit.applyTo(content);
    return numbered(content, base.getId().getNumber() + 1, change);
  }

  /** The latest revision that this one shows to be confirmed. */
  static RevisionId confirmedBy(Revision revision) {
    return revision.getConfirmed() ? revision.getId() : revision.getBase();
  }

  private static Revision numbered(Revision.Builder content, long number, long change) {
    return content.setId(id(number, change)).setConfirmed(false).setAlone(false).build();
  }

  /** What a coordinator that runs alone has the nodes witness: the others are now out of date. */
  public static RevisionId whileAlone(Revision left) {
    return id(left.getId().getNumber() + 1, 0);
  }

  /** The revision with which it joins the others again, given the models that it then has. */
  public static Revision afterAlone(Revision.Builder content, long change) {
    RevisionId alone = whileAlone(content.build());
    return numbered(content.setBase(alone), alone.getNumber() + 1, change);
  }

  /** Whether it comes from a time alone, so that no other coordinator need have its models. */
  public static boolean unshared(Revision revision) {
    boolean afterAlone = revision.hasBase() && revision.getBase().getChange() == 0;
    return revision.getId().getNumber() == 0 || (afterAlone && !revision.getConfirmed());
  }

  private static RevisionId id(long number, long change) {
    return RevisionId.newBuilder().setNumber(number).setChange(change).build();
  }
}
