package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.Proposal;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One change to the catalogue, on the coordinator whose client asked for it. Until it is submitted
 * it can be refused without a trace. It is acknowledged once every coordinator has it confirmed.
 */
final class PendingChange {
  /** How long a change waits for a coordinator that cannot take part: three seconds. */
  private static final int PATIENT_BEATS = 12;

  /** How long it waits for a node that answers heartbeats, but does not store the revision. */
  private static final int WITNESS_BEATS = 20;

  /** How long a new version waits for a node that has reached this coordinator to dial the rest. */
  private static final int DIAL_BEATS = 4;

  private enum ChangePhase {
    /** The others hear of it, and copy its model. */
    OFFERED,
    /** The writer may take it, so from here on it cannot be called back. */
    SUBMITTED,
    /** It is confirmed here. The others and the nodes are yet to say so. */
    CONFIRMED
  }

  /** Cancelling it ends the waiting, and withdraws a change that is not yet submitted. */
  final CompletableFuture<Boolean> outcome = new CompletableFuture<>();

  private final CatalogEdit edit;
  private Proposal proposal;
  private ChangePhase phase = ChangePhase.OFFERED;
  private int beats;
  private int blockedBeats;
  private int confirmedBeats;

  PendingChange(long id, @Nullable Model model, CatalogEdit edit) {
    this.edit = edit;
    Proposal.Builder offer = Proposal.newBuilder().setId(id);
    proposal = (model == null ? offer : offer.setVersion(model.version())).build();
  }

  Proposal proposal() {
    return proposal;
  }

  /** {@code obstacle} names a coordinator that cannot take part, with the cause. */
  void beat(Optional<String> obstacle) {
    beats++;
    confirmedBeats += phase == ChangePhase.CONFIRMED ? 1 : 0;
    blockedBeats = obstacle.isPresent() ? blockedBeats + 1 : 0;
    if (blockedBeats >= PATIENT_BEATS) {
      fail(obstacle.orElseThrow());
    }
  }

  /** Follows this coordinator's own revision. It passes through every one that is confirmed. */
  void follow(Revision own, HeldVersions holdings) {
    RevisionId base = proposal.getRevision().getBase();
    if (phase == ChangePhase.SUBMITTED && own.getConfirmed() && !own.getId().equals(base)) {
      boolean taken = own.getId().equals(proposal.getRevision().getId());
      phase = taken ? ChangePhase.CONFIRMED : ChangePhase.OFFERED;
      proposal =
          (taken ? proposal.toBuilder().setTaken(true) : proposal.toBuilder().clearRevision())
              .build();
    }
    // A revision that had named the file has given way, and without it the change cannot be redone.
    if (phase != ChangePhase.CONFIRMED
        && proposal.hasVersion()
        && !holdings.has(proposal.getVersion())) {
      outcome.completeExceptionally(undecided("another change has overtaken it"));
    }
  }

  /** Takes the next step, given the states of all other coordinators and the nodes live here. */
  void advance(
      Revision own,
      List<ReplicaState> others,
      RevisionWitnesses witnesses,
      Map<Integer, Long> live) {
    for (ReplicaState other : others) {
      String failure = other.getFailuresMap().get(proposal.getVersion());
      if (failure != null && !(phase == ChangePhase.CONFIRMED && done(other))) {
        fail(other.getStatus().getId() + " cannot hold the model (" + failure + ")");
        return;
      }
    }
    if (phase == ChangePhase.OFFERED
        && own.getConfirmed()
        && others.stream().allMatch(other -> prepared(other, live))) {
      submit(own, !others.isEmpty());
    } else if (phase == ChangePhase.CONFIRMED
        && others.stream().allMatch(this::done)
        && (confirmedBeats >= WITNESS_BEATS
            || witnesses.allStored(proposal.getRevision().getId()))) {
      outcome.complete(true);
    }
  }

  private boolean prepared(ReplicaState other, Map<Integer, Long> live) {
    boolean hasNodes = other.getLiveNodesMap().entrySet().containsAll(live.entrySet());
    return other.getSeenList().contains(proposal.getId())
        && RevisionRules.hasFileFor(other, proposal)
        && (hasNodes || !proposal.hasVersion() || beats >= DIAL_BEATS);
  }

  private void submit(Revision own, boolean shared) {
    try {
      Revision next = RevisionRules.edited(own, edit, proposal.getId(), shared);
      proposal = proposal.toBuilder().setRevision(next).build();
      phase = ChangePhase.SUBMITTED;
    } catch (Refusal refusal) {
      outcome.completeExceptionally(refusal);
    }
  }

  private long number() {
    return proposal.getRevision().getId().getNumber();
  }

  private boolean done(ReplicaState other) {
    Revision theirs = other.getRevision();
    return theirs.getId().getNumber() > number()
        || (theirs.getId().getNumber() == number()
            && theirs.getConfirmed()
            && RevisionRules.hasFileFor(other, proposal));
  }

  private void fail(String cause) {
    outcome.completeExceptionally(phase == ChangePhase.OFFERED ? refused(cause) : undecided(cause));
  }

  private static Refusal undecided(String cause) {
    return new Refusal(
        Status.Code.FAILED_PRECONDITION,
        "The change is not acknowledged, and may or may not take effect, since %s; repeat it once 'outpace cluster status' shows every coordinator ready."
            .formatted(cause));
  }

  private static Refusal refused(String cause) {
    return new Refusal(
        Status.Code.FAILED_PRECONDITION,
        "Nothing was changed, since every coordinator must take part in a change, and %s; repeat it once 'outpace cluster status' shows every coordinator ready."
            .formatted(cause));
  }
}
