package dev.outpace.coordinator.core;

import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.batch.Inference;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.Placement;
import dev.outpace.coordinator.core.faults.DecoderTraps;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Description;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.ModelSummary;
import dev.outpace.v1.Query;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where every event enters: from nodes, users, the administrator and the clock. */
public final class CoordinatorCore {
  private static final Logger LOG = LoggerFactory.getLogger(CoordinatorCore.class);
  private static final long HEARTBEAT_NANOS = 250_000_000;

  /**
   * How a coordinator is set up.
   *
   * @param batchVectors u of Section II
   * @param budgetBytes the heap for models and requests together
   * @param firstBatch different for each start, so that no batch id comes twice
   */
  public record Options(
      int edges,
      int batchVectors,
      long windowNanos,
      long budgetBytes,
      long firstBatch,
      Emulator emulator) {}

  private final Loop loop;
  private final CoordinatorMeters meters;
  private final Members members;
  private final Catalog catalog;
  private final Inference inference;
  private final Map<Peer<ToEdge>, Node> streams = new HashMap<>();
  private final DecoderTraps traps = new DecoderTraps();
  private final String[] loggedTrouble;

  public CoordinatorCore(Loop loop, Options options, MeterRegistry registry) {
    this.loop = loop;
    meters = new CoordinatorMeters(registry);
    members = new Members(options.edges());
    catalog = new Catalog(members, new MemoryBudget(options.budgetBytes()));
    CoordinatorMeters.watch(catalog.memory(), registry);
    Inference.Options batching =
        new Inference.Options(
            options.batchVectors(),
            options.windowNanos(),
            options.firstBatch(),
            options.emulator());
    inference = new Inference(loop, batching, members, catalog, meters, traps, this::quarantine);
    loggedTrouble = members.all.stream().map(Node::trouble).toArray(String[]::new);
  }

  /**
   * Starts the heartbeats. Publish the stored models first, or the nodes will drop their shards.
   */
  public void start() {
    members.all.forEach(Node::beat);
    pingAll();
    review();
    loop.after(HEARTBEAT_NANOS, this::start);
  }

  public void receive(Peer<ToEdge> stream, FromEdge message) {
    Node node = streams.get(stream);
    if (node == null) {
      if (message.hasHello()) {
        join(stream, message.getHello());
      }
    } else if (node.speaksOn(stream) && !node.faults.loses(Direction.OUTBOUND)) {
      FromEdge arrived = node.faults.tamper(message);
      long delay = node.faults.delayNanos(arrived);
      if (delay > 0) {
        loop.after(delay, () -> handle(node, stream, arrived));
      } else {
        handle(node, stream, arrived);
      }
    }
  }

  /** The late end of a stream that was replaced changes nothing. */
  public void ended(Peer<ToEdge> stream) {
    Node node = streams.remove(stream);
    if (node != null && node.speaksOn(stream)) {
      node.left();
      review();
    }
  }

  private void join(Peer<ToEdge> stream, Hello hello) {
    String name = NodeNames.of(hello.getNode());
    if (hello.getNode() < 0 || hello.getNode() >= members.all.size()) {
      stream.close(
          "This cluster has no %s, only %d nodes; restart the coordinator with more --edges."
              .formatted(name, members.all.size()));
      return;
    }
    Node node = members.all.get(hello.getNode());
    if (!node.join(hello, stream)) {
      stream.close("Another process is already " + name + "; stop it, or choose another --id.");
      return;
    }
    streams.values().remove(node);
    streams.put(stream, node);
    inference.lost(node);
    members.ping(node, catalog.wanted(node));
    review();
  }

  private void handle(Node node, Peer<ToEdge> stream, FromEdge message) {
    if (!node.speaksOn(stream)) {
      return;
    }
    node.heard();
    if (message.hasReport()) {
      if (node.reported(message.getReport())) {
        inference.reconcile(node, message.getReport());
        review();
      }
    } else if (!node.quarantined()) {
      inference.result(node, message);
    }
  }

  private void pingAll() {
    members.all.forEach(node -> members.ping(node, catalog.wanted(node)));
  }

  /** Lets everything that waits on nodes look at them again. */
  private void review() {
    int live = 0;
    for (Node node : members.all) {
      live += node.reachable() && !node.quarantined() ? 1 : 0;
      String trouble = node.trouble();
      if (!trouble.equals(loggedTrouble[node.index])) {
        loggedTrouble[node.index] = trouble;
        LOG.info("{} {}", node.name(), trouble.isEmpty() ? "is live" : trouble);
      }
    }
    meters.liveNodes.set(live);
    catalog.review();
    inference.review();
  }

  private void quarantine(Node node, String deed) {
    if (!node.quarantined()) {
      node.quarantine("is quarantined, as it " + deed);
      meters.quarantines.increment();
    }
    inference.distrust(node);
    // The caller may be in the middle of a batch's own decision.
    loop.after(0, this::review);
  }

  /** Completes with the next node that is given products to decode, whose result is withheld. */
  public CompletableFuture<String> catchDecoder() {
    return traps.set();
  }

  public void inject(Fault fault) {
    members.inject(fault);
    pingAll();
    review();
  }

  /** Replies exactly once, unless the request is cancelled. Empty if it was refused at once. */
  public Optional<Request> submit(Query query, Consumer<Answer> reply) {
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
    pingAll();
    return placed;
  }

  public Placement placement(Model staged) {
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

  public List<EdgeStatus> edges() {
    return members.all.stream().map(node -> node.status(catalog.wanted(node))).toList();
  }
}
