package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Standing;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Ping;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import io.grpc.Status;
import java.util.Map;
import java.util.TreeMap;

/** What a coordinator may answer, from what it has and what it has heard. */
record Verdict(CoordinatorState state, String detail, Standing standing) {
  static Verdict of(
      Replica.Options self, Applier applier, Holdings holdings, Peers peers, Witnesses witnesses) {
    Revision own = applier.revision();
    Ping.Builder ping = Ping.newBuilder().setPeers(peers.count());
    if (Revisions.outdates(witnesses.latest(), own.getId())) {
      String detail =
          "has revision %d of the catalogue, and must copy revision %d from another coordinator"
              .formatted(own.getId().getNumber(), witnesses.latest().getNumber());
      return unsure(self, CoordinatorState.REFILLING, detail, ping);
    }
    // A first coordinator that has only ever run alone has models, but no revision.
    if (own.getId().getNumber() == 0 && (self.index() > 0 || own.getModelsCount() == 0)) {
      return unsure(self, CoordinatorState.STARTING, "has no catalogue yet", ping);
    }
    if (!witnesses.consulted()) {
      String detail = "has yet to hear whether its catalogue is current";
      return unsure(self, CoordinatorState.STARTING, detail, ping);
    }
    ping.setRevision(own.getId()).setConfirmed(own.getConfirmed());
    Map<Integer, ReplicaState> reachable = peers.reachable();
    Map<String, Refusal> missing = new TreeMap<>();
    CoordinatorState state = CoordinatorState.READY;
    String detail = "";
    for (Map.Entry<String, Long> model : new TreeMap<>(own.getModelsMap()).entrySet()) {
      long version = model.getValue();
      if (!applier.serves(version)) {
        boolean found = holdings.has(version) || !Holdings.sources(version, reachable).isEmpty();
        String failure = holdings.failure(version);
        detail = "lacks '%s'%s".formatted(model.getKey(), failure == null ? "" : ": " + failure);
        boolean lost = !found && reachable.size() == peers.count();
        state = lost ? state : CoordinatorState.REFILLING;
        missing.put(model.getKey(), lost ? lost(model.getKey()) : unavailable(self, detail));
        ping.addKeep(version);
      }
    }
    return new Verdict(state, detail, new Standing(ping.build(), null, missing));
  }

  private static Verdict unsure(
      Replica.Options self, CoordinatorState state, String detail, Ping.Builder ping) {
    return new Verdict(
        state,
        detail,
        new Standing(ping.setUnsure(true).build(), unavailable(self, detail), Map.of()));
  }

  private static Refusal unavailable(Replica.Options self, String detail) {
    return new Refusal(
        Status.Code.UNAVAILABLE,
        "This coordinator (%s) %s; ask another, or try again once 'outpace cluster status' shows it ready."
            .formatted(self.name(), detail));
  }

  private static Refusal lost(String name) {
    return new Refusal(
        Status.Code.DATA_LOSS,
        "The file of the model '%s' is damaged or missing on every coordinator; load it again, or drop it."
            .formatted(name));
  }
}
