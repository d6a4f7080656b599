package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Proposal;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Report;
import dev.outpace.v1.Revision;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One coordinator's part in keeping the catalogue the same on all. Each tells the others its whole
 * state, and after any event works out its next step from the states alone. A cluster's only
 * coordinator is a group of one, and takes the same steps. Every method is for the loop's thread.
 */
public final class Replica {
  private static final long HEARTBEAT_NANOS = 250_000_000;

  /**
   * Who this coordinator is.
   *
   * @param index counted from 0; the first is the writer
   * @param ids must not repeat what an earlier start drew
   */
  public record Membership(int index, int coordinators, RandomGenerator ids) {
    String name() {
      return NodeNames.coordinator(index);
    }

    boolean alone() {
      return coordinators == 1;
    }
  }

  /**
   * The rest of the coordinator.
   *
   * @param resize takes on the catalogue's number of edge nodes
   * @param pingNodes tells the nodes now what the next heartbeat would
   */
  public record CoreCallbacks(IntConsumer resize, Runnable pingNodes) {}

  private final Loop loop;
  private final Membership self;
  private final Members members;
  private final Catalog catalog;
  private final CoreCallbacks core;
  private final OtherCoordinators peers;
  private final HeldVersions holdings;
  private final RevisionWitnesses witnesses;
  private final RevisionApplier applier;
  private final List<PendingChange> changes = new ArrayList<>();
  private final List<PendingChange> probes = new ArrayList<>();
  private CoordinatorStatus identity = CoordinatorStatus.getDefaultInstance();
  private ReplicaHealth health;
  private boolean reviewDue;

  public Replica(
      Loop loop,
      Membership self,
      Members members,
      Catalog catalog,
      ReplicaDisk disk,
      CoreCallbacks core) {
    this.loop = loop;
    this.self = self;
    this.members = members;
    this.catalog = catalog;
    this.core = core;
    peers = new OtherCoordinators(self.index(), self.coordinators());
    holdings = new HeldVersions(loop, catalog, disk, this::reviewSoon);
    witnesses = new RevisionWitnesses(self.index(), members);
    applier = new RevisionApplier(loop, catalog, holdings, disk, core, this::applied);
    health = ReplicaHealth.of(self, applier, holdings, peers, witnesses);
    catalog.setAvailability(health.availability());
  }

  /**
   * Starts from what is on disk: a revision, and those of its models whose files are sound. No
   * other method may be called before.
   *
   * @param identity the part of its status that does not follow from the catalogue
   */
  public void start(CoordinatorStatus identity, Revision stored, List<Model> models) {
    this.identity = identity;
    models.forEach(holdings::add);
    // A group of one agrees on its files without a revision, and so writes none before a change.
    boolean agreed = stored.getConfirmed() || (self.alone() && stored.getId().getNumber() == 0);
    applier.apply(stored.toBuilder().setConfirmed(agreed).build(), holdings.of(stored));
    beat();
  }

  public void listensAt(String address) {
    identity = identity.toBuilder().setAddress(address).build();
  }

  private void beat() {
    peers.beat();
    witnesses.beat();
    Optional<String> obstacle = obstacle();
    Stream.concat(changes.stream(), probes.stream()).toList().forEach(each -> each.beat(obstacle));
    review();
    loop.after(HEARTBEAT_NANOS, this::beat);
  }

  /** Another coordinator wants to hear this one's states. */
  public void watchedBy(int peer, Peer<ReplicaState> stream) {
    peers.watchedBy(peer, stream);
  }

  public void heard(int peer, ReplicaState state) {
    if (peers.heard(peer, state)) {
      witnesses.heard(peer, state);
      review();
    }
  }

  /** The stream from this coordinator has ended, and nothing more of it may be passed on. */
  public void lost(int peer, String cause) {
    peers.lost(peer, cause);
    review();
  }

  /** Call it before the report is acted on, since it may show that nothing may be answered. */
  public void reported(Node node, Report report) {
    if (witnesses.heard(node, report.getWitnessed())) {
      judge();
      reviewSoon();
    }
  }

  /** Applies a fault of this coordinator to its links to the others. */
  public void inject(Fault fault) {
    boolean own = fault.getNode().equals(NodeNames.COORDINATOR);
    if (self.alone()) {
      return;
    }
    if (fault.getKind() == Fault.Kind.HEAL && (own || fault.getNode().isEmpty())) {
      peers.faults.heal();
    } else if (own && Set.of(Fault.Kind.DROP, Fault.Kind.PARTITION).contains(fault.getKind())) {
      peers.faults.add(fault, self.index());
    }
  }

  /**
   * Changes the catalogue on every coordinator. The future completes once no coordinator admits a
   * request by the catalogue as it was, or fails with a {@link Refusal}. It may be cancelled.
   *
   * @param model the new version that the edit names, if any; its file is the replica's from now on
   */
  public CompletableFuture<Boolean> propose(@Nullable Model model, CatalogEdit edit) {
    PendingChange change = new PendingChange(self.ids().nextLong(), model, edit);
    changes.add(change);
    if (model != null) {
      holdings.add(model);
    }
    reviewSoon();
    return change.outcome;
  }

  /** Completes once all coordinators could take part in a change, or fails as a change would. */
  public CompletableFuture<Boolean> writable() {
    PendingChange probe = new PendingChange(0, null, catalog -> {});
    probes.add(probe);
    reviewSoon();
    return probe.outcome;
  }

  private Optional<String> obstacle() {
    // No other coordinator will end the doubt of one that is alone.
    String trouble = self.alone() && !serves() ? health.detail() : applier.trouble();
    return trouble.isEmpty() ? peers.obstacle() : Optional.of(self.name() + " " + trouble);
  }

  /** Whether it knows the catalogue, and so answers. */
  public boolean serves() {
    return health.availability().doubt() == null;
  }

  /** Every coordinator, as this one sees them. */
  public List<CoordinatorStatus> statuses() {
    return IntStream.range(0, self.coordinators())
        .mapToObj(index -> index == self.index() ? status() : peers.status(index))
        .toList();
  }

  /** A node dials each coordinator by itself, so one may have it well before another does. */
  public void addMissedNodes(ClusterSurvey.Builder survey) {
    for (Map.Entry<Integer, ReplicaState> other : peers.reachable().entrySet()) {
      for (Map.Entry<Integer, Long> node : members.live().entrySet()) {
        if (!node.getValue().equals(other.getValue().getLiveNodesMap().get(node.getKey()))) {
          survey.getNodesBuilder(node.getKey()).addMissedBy(NodeNames.coordinator(other.getKey()));
        }
      }
    }
  }

  private CoordinatorStatus status() {
    String detail = applier.trouble().isEmpty() ? health.detail() : applier.trouble();
    return identity.toBuilder()
        .setId(self.name())
        .setState(health.state().label())
        .setDetail(detail)
        .setCatalogue(applier.revision().getId().getNumber())
        .addAllFaults(peers.faults.describe())
        .build();
  }

  private void applied() {
    changes.forEach(change -> change.follow(applier.revision(), holdings));
    review();
  }

  private void reviewSoon() {
    if (!reviewDue) {
      reviewDue = true;
      loop.after(0, this::review);
    }
  }

  private void review() {
    reviewDue = false;
    judge();
    SortedMap<Integer, ReplicaState> others = peers.reachable();
    boolean allHeard = others.size() == peers.count();
    changes.removeIf(change -> change.outcome.isDone());
    probes.removeIf(probe -> probe.outcome.isDone());
    if (allHeard && serves()) {
      if (obstacle().isEmpty()) {
        List.copyOf(probes).forEach(probe -> probe.outcome.complete(true));
      }
      for (PendingChange change : List.copyOf(changes)) {
        change.advance(applier.revision(), List.copyOf(others.values()), witnesses, members.live());
      }
    }
    SortedMap<Integer, Revision> known = new TreeMap<>(Map.of(self.index(), applier.revision()));
    others.forEach((index, state) -> known.put(index, state.getRevision()));
    Revision latest = RevisionRules.latest(self.index(), known);
    holdings.keepOnly(wanted(latest, others), others);
    ReplicaState own = state(latest, others);
    boolean writes = self.index() == 0 && (self.alone() ? serves() : allHeard);
    if (!applier.catchUp(latest, others) && writes) {
      List<ReplicaState> all = Stream.concat(Stream.of(own), others.values().stream()).toList();
      RevisionRules.next(all, self.ids()::nextLong).ifPresent(applier::store);
    }
    peers.tell(own);
  }

  private void judge() {
    ReplicaHealth before = health;
    health = ReplicaHealth.of(self, applier, holdings, peers, witnesses);
    catalog.setAvailability(health.availability());
    if (!health.availability().ping().equals(before.availability().ping())) {
      core.pingNodes().run();
    }
  }

  /** The versions that this coordinator should have a file of, the most urgent first. */
  private Set<Long> wanted(Revision latest, SortedMap<Integer, ReplicaState> others) {
    Set<Long> wanted = new LinkedHashSet<>();
    Stream.of(latest, applier.revision(), applier.storing())
        .forEach(revision -> wanted.addAll(revision.getModelsMap().values()));
    Stream.concat(changes.stream().map(PendingChange::proposal), proposalsOf(others))
        .filter(proposal -> proposal.hasVersion() && !proposal.getTaken())
        .forEach(proposal -> wanted.add(proposal.getVersion()));
    return wanted;
  }

  private static Stream<Proposal> proposalsOf(SortedMap<Integer, ReplicaState> others) {
    return others.values().stream().flatMap(state -> state.getProposalsList().stream());
  }

  private ReplicaState state(Revision latest, SortedMap<Integer, ReplicaState> others) {
    ReplicaState.Builder state =
        ReplicaState.newBuilder()
            .setRevision(applier.revision())
            .setMoving(
                !latest.equals(applier.revision()) || !applier.storing().equals(applier.revision()))
            .setTrouble(applier.trouble())
            .putAllLiveNodes(members.live())
            .setStatus(status());
    if (applier.revision().getId().getNumber() > 0) {
      witnesses.laterOnNodes(applier.revision()).ifPresent(state::setWitnessed);
    }
    holdings.describe(state);
    changes.forEach(change -> state.addProposals(change.proposal()));
    proposalsOf(others).forEach(proposal -> state.addSeen(proposal.getId()));
    peers.describe(state);
    return state.build();
  }
}
