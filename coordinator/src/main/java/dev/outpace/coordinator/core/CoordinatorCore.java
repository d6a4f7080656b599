package dev.outpace.coordinator.core;

import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.batch.Inference;
import dev.outpace.coordinator.core.batch.Recipient;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.ShardPlacement;
import dev.outpace.coordinator.core.faults.DecoderTraps;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.coordinator.core.members.Streams;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.core.replicas.ReplicaDisk;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.Description;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSummary;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Query;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where every event enters: from nodes, users, the administrator and the clock. */
public final class CoordinatorCore {
  /**
   * How a coordinator is set up.
   *
   * @param budgetBytes the heap for models and requests together
   * @param firstBatch different for each start, so that no batch id comes twice
   */
  public record Options(
      int edges,
      Batching batching,
      long budgetBytes,
      long firstBatch,
      Emulator emulator,
      BatchRules rules) {}

  private final Loop loop;
  private final CoordinatorMeters meters;
  private final Members members;
  private final Catalog catalog;
  private final Inference inference;
  private final Streams streams;
  private final DecoderTraps traps = new DecoderTraps();
  private @Nullable Replica replica;

  public CoordinatorCore(Loop loop, Options options, MeterRegistry registry) {
    this.loop = loop;
    meters = new CoordinatorMeters(registry);
    members = new Members(loop, options.edges());
    catalog = new Catalog(members, new MemoryBudget(options.budgetBytes()));
    CoordinatorMeters.watch(catalog.memory(), registry);
    Inference.Options batching =
        new Inference.Options(
            options.batching(), options.firstBatch(), options.emulator(), options.rules());
    inference = new Inference(loop, batching, members, catalog, meters, traps, this::quarantine);
    streams = new Streams(loop, members, new NodeEvents());
  }

  /**
   * Starts the heartbeats. Publish the stored models first, or the nodes will drop their shards.
   */
  public void start() {
    streams.start();
  }

  /** Gives the core its replica of the catalogue, which then publishes and drops the models. */
  public Replica replicate(Replica.Membership options, ReplicaDisk disk) {
    Replica.CoreCallbacks host = new Replica.CoreCallbacks(this::resize, streams::pingAll);
    replica = new Replica(loop, options, members, catalog, disk, host);
    return replica;
  }

  /**
   * Why this coordinator cannot take requests yet. A stream of requests ends with that cause, so
   * that its client waits or moves on just as it would if the coordinator were not running.
   */
  public Optional<String> outage() {
    return catalog.outage();
  }

  /** Whether any node that may be trusted has been heard in the last half second. */
  public boolean hearsNodes() {
    return members.current().stream().anyMatch(node -> node.heardLately() && !node.quarantined());
  }

  public void receive(Peer<ToEdge> stream, FromEdge frame) {
    streams.receive(stream, frame);
  }

  public void ended(Peer<ToEdge> stream) {
    streams.ended(stream);
  }

  private final class NodeEvents implements Streams.Listener {
    @Override
    public Ping.Builder ping(Node node) {
      return catalog.ping(node);
    }

    @Override
    public void joined(Node node) {
      meters.watch(node);
      inference.lost(node);
    }

    @Override
    public void reported(Node node, Report report) {
      if (replica != null) {
        replica.reported(node, report);
      }
      inference.reconcile(node, report);
    }

    @Override
    public void result(Node node, FromEdge message) {
      inference.result(node, message);
    }

    @Override
    public void review() {
      int live = 0;
      for (Node node : recount()) {
        live += node.reachable() && !node.quarantined() ? 1 : 0;
      }
      meters.liveNodes.set(live);
      catalog.review();
      inference.review();
    }
  }

  private void quarantine(Node node, String deed) {
    if (!node.quarantined()) {
      node.quarantine("is quarantined, as it " + deed);
      meters.quarantines.increment();
    }
    inference.distrust(node);
    streams.review();
  }

  /** Completes with the next node that is given products to decode, whose result is withheld. */
  public CompletableFuture<String> catchDecoder() {
    return traps.set();
  }

  public void inject(Fault fault) {
    members.inject(fault);
    if (replica != null) {
      replica.inject(fault);
    }
    streams.pingAll();
    streams.review();
  }

  /** Replies exactly once, unless the request is cancelled. Empty if it was refused at once. */
  public Optional<Request> submit(Query query, Recipient reply) {
    return inference.submit(query, reply);
  }

  /** What a client must know to size and pace its queries, by the memory that there is now. */
  public Description describe(Model model) {
    return inference.describe(model);
  }

  /** The heap for requests, for a caller that holds some outside the core. For any thread. */
  public MemoryBudget memory() {
    return catalog.memory();
  }

  /** The queries since the start. */
  public long submitted() {
    return inference.submitted();
  }

  public boolean idle() {
    return inference.idle();
  }

  /** Throws a {@link Refusal} if no model of this name can be added. */
  public void checkRoom(String name) {
    catalog.checkRoom(name);
  }

  /**
   * Has the nodes fetch a new version. The future completes once every live node holds its shard,
   * or fails with a {@link Refusal}. Follow it with {@link #publish} or {@link #unstage}.
   */
  public CompletableFuture<Boolean> stage(Model model) {
    CompletableFuture<Boolean> placed = catalog.stage(model);
    streams.pingAll();
    return placed;
  }

  public ShardPlacement placement(Model staged) {
    return catalog.placement(staged);
  }

  public void unstage(Model model) {
    catalog.unstage(model);
  }

  public void publish(Model model) {
    catalog.publish(model);
  }

  public void drop(String name) {
    catalog.drop(name);
  }

  /** Throws a {@link Refusal} for an unknown name. */
  public Model model(String name) {
    return catalog.named(name);
  }

  /** A version that nodes should hold, whether it is staged, current or on its way out. */
  public Optional<Model> version(long version) {
    return catalog.kept().filter(model -> model.version() == version).findFirst();
  }

  public List<ModelSummary> models() {
    return catalog.summaries();
  }

  public ModelSummary summary(Model model) {
    return catalog.summary(model);
  }

  public List<EdgeStatus> edges() {
    return recount().stream()
        .map(
            node ->
                node.status(catalog.wanted(node)).toBuilder()
                    .setShardBytes(catalog.shardBytes(node))
                    .build())
        .toList();
  }

  /** The nodes that have joined, but are not part of the cluster. */
  public List<EdgeStatus> spares() {
    recount();
    return members.spares().stream()
        .map(node -> node.status(List.of()).toBuilder().setState("spare").build())
        .toList();
  }

  /** The number of nodes that new models are spread over. */
  public int size() {
    return members.size();
  }

  /** Takes on a stored size. Models stay on the nodes that they are on. */
  public void resize(int edges) {
    members.resize(edges);
    recount();
  }

  /** Throws a {@link Refusal} for a load that was planned for a cluster of another size. */
  public void checkSize(ModelSpec spec) {
    members.checkSize(spec);
  }

  /** What a resize decides its next step by. */
  public ClusterSurvey survey() {
    recount();
    ClusterSurvey.Builder survey = members.survey();
    for (ModelSummary summary : models()) {
      String name = summary.getName();
      survey.addModelsBuilder().setName(name).setVersion(catalog.named(name).version());
    }
    if (replica != null) {
      replica.addMissedNodes(survey);
    }
    return survey.build();
  }

  /** Returns the members. */
  private List<Node> recount() {
    members.recount(catalog.kept().mapToInt(model -> model.design().edges()).max().orElse(0));
    return members.current();
  }
}
