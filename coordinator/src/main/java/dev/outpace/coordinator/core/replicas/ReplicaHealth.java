package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.CatalogAvailability;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Ping;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import io.grpc.Status;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What a coordinator may answer, from what it has and what it has heard. */
record ReplicaHealth(CoordinatorState state, String detail, CatalogAvailability availability) {
  private static final String UNHEARD = "has yet to hear whether its catalogue is current";

  static ReplicaHealth of(
      Replica.Membership self,
      RevisionApplier applier,
      HeldVersions holdings,
      OtherCoordinators peers,
      RevisionWitnesses witnesses) {
    Revision own = applier.revision();
    return (self.alone() ? doubtAlone(self, own, witnesses) : doubtInGroup(self, own, witnesses))
        .orElseGet(() -> sure(self, applier, holdings, peers, witnesses));
  }

  private static Optional<ReplicaHealth> doubtInGroup(
      Replica.Membership self, Revision own, RevisionWitnesses witnesses) {
    long number = own.getId().getNumber();
    Optional<RevisionId> later = witnesses.later(own);
    if (later.isPresent()) {
      return unsure(
          self,
          CoordinatorState.REFILLING,
          "has revision %d of the catalogue, and must copy revision %d from another coordinator"
              .formatted(number, later.orElseThrow().getNumber()));
    }
    // A first coordinator may have model files without a revision: a backup, or a first release's.
    if (number == 0 && (self.index() > 0 || own.getModelsCount() == 0)) {
      return unsure(self, CoordinatorState.STARTING, "has no catalogue yet");
    }
    if (witnesses.foreign(own)) {
      return unsure(
          self,
          CoordinatorState.REFILLING,
          "has another cluster's catalogue, and must copy the first coordinator's");
    }
    return witnesses.consulted()
        ? Optional.empty()
        : unsure(self, CoordinatorState.STARTING, UNHEARD);
  }

  /**
   * In a cluster that has only ever had one coordinator, a later revision went with the disk that a
   * backup has replaced, and waiting would not bring it back. In any other cluster it may be on
   * another disk, even if it was made alone: one who rejoins copies it before the nodes can know.
   */
  private static Optional<ReplicaHealth> doubtAlone(
      Replica.Membership self, Revision own, RevisionWitnesses witnesses) {
    long number = own.getId().getNumber();
    if (number == 0) {
      return Optional.empty();
    }
    Optional<RevisionId> later = witnesses.later(own).filter(Revisions::everShared);
    if (later.isPresent()) {
      return unsure(
          self,
          CoordinatorState.OUTDATED,
          "has revision %d of the catalogue, but the edge nodes know of revision %d, which other coordinators may have stored; start the cluster with as many --coordinators as before, or, if their disks are gone for good, remove the file 'catalog' from this one's folder and start it again, to serve the older models that it has"
              .formatted(number, later.orElseThrow().getNumber()));
    }
    return witnesses.consulted() || !witnesses.mayHaveHadOthers(own)
        ? Optional.empty()
        : unsure(
            self, CoordinatorState.STARTING, UNHEARD + ", since too few edge nodes have joined");
  }

  private static ReplicaHealth sure(
      Replica.Membership self,
      RevisionApplier applier,
      HeldVersions holdings,
      OtherCoordinators peers,
      RevisionWitnesses witnesses) {
    Revision own = applier.revision();
    Ping.Builder ping =
        Ping.newBuilder()
            .setPeers(peers.count())
            .setRevision(own.getId())
            .setConfirmed(own.getConfirmed())
            .setConsulted(witnesses.consulted());
    Map<Integer, ReplicaState> reachable = peers.reachable();
    Map<String, Refusal> missing = new TreeMap<>();
    CoordinatorState state = CoordinatorState.READY;
    String detail = "";
    for (Map.Entry<String, Long> model : new TreeMap<>(own.getModelsMap()).entrySet()) {
      String name = model.getKey();
      long version = model.getValue();
      if (!applier.serves(version)) {
        boolean found =
            holdings.has(version) || !HeldVersions.sources(version, reachable).isEmpty();
        String failure = holdings.failure(version);
        detail = "lacks '%s'%s".formatted(name, failure == null ? "" : ": " + failure);
        boolean lost = !found && reachable.size() == peers.count();
        state = lost ? state : CoordinatorState.REFILLING;
        missing.put(name, lost ? lost(self, own, name) : unavailable(self, detail));
        ping.addKeep(version);
      }
    }
    return new ReplicaHealth(state, detail, new CatalogAvailability(ping.build(), null, missing));
  }

  private static Optional<ReplicaHealth> unsure(
      Replica.Membership self, CoordinatorState state, String detail) {
    Ping ping = Ping.newBuilder().setPeers(self.coordinators() - 1).setUnsure(true).build();
    Refusal refusal =
        state == CoordinatorState.OUTDATED
            ? new Refusal(Status.Code.FAILED_PRECONDITION, "The coordinator " + detail + ".")
            : unavailable(self, detail);
    return Optional.of(
        new ReplicaHealth(state, detail, new CatalogAvailability(ping, refusal, Map.of())));
  }

  private static Refusal unavailable(Replica.Membership self, String detail) {
    return new Refusal(
        Status.Code.UNAVAILABLE,
        "This coordinator (%s) %s; %stry again once 'outpace cluster status' shows it ready."
            .formatted(self.name(), detail, self.alone() ? "" : "ask another, or "));
  }

  private static Refusal lost(Replica.Membership self, Revision own, String name) {
    boolean othersLeft = self.alone() && Revisions.everShared(own.getId());
    return new Refusal(
        Status.Code.DATA_LOSS,
        "The file of the model '%s' is damaged or missing%s; %s, load the model again, or drop it."
            .formatted(
                name,
                self.alone() ? "" : " on every coordinator",
                othersLeft
                    ? "start the cluster with its other coordinators, which may have a copy"
                    : "put a copy back and restart the coordinator"));
  }
}
