package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Strips;
import dev.outpace.v1.ModelSummary;
import dev.outpace.v1.Ping;
import io.grpc.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The models. A new version is staged until the nodes hold it, and then takes its name in one step.
 * The old one stays on the nodes until its last batch has ended.
 */
public final class Catalog {
  private final Members members;
  private final MemoryBudget memory;
  private final Map<String, Model> named = new TreeMap<>();
  private final Map<Model, CompletableFuture<Boolean>> staged = new LinkedHashMap<>();
  private final Map<Model, Integer> users = new LinkedHashMap<>();
  private CatalogAvailability availability =
      new CatalogAvailability(Ping.getDefaultInstance(), null, Map.of());

  public Catalog(Members members, MemoryBudget memory) {
    this.members = members;
    this.memory = memory;
  }

  /** What the models leave of the heap. */
  public MemoryBudget memory() {
    return memory;
  }

  public void setAvailability(CatalogAvailability now) {
    availability = now;
  }

  /** Why it answers nothing, if that will pass once it has heard from the others. */
  public Optional<String> outage() {
    return Optional.ofNullable(availability.doubt())
        .filter(doubt -> doubt.status().getCode() == Status.Code.UNAVAILABLE)
        .map(Refusal::getMessage);
  }

  private void checkSure() {
    if (availability.doubt() != null) {
      throw availability.doubt();
    }
  }

  public Model named(String name) {
    checkSure();
    Model model = named.get(name);
    if (model == null) {
      throw availability.missing().getOrDefault(name, unknown(name));
    }
    return model;
  }

  public static Refusal unknown(String name) {
    return new Refusal(
        Status.Code.NOT_FOUND,
        "There is no model '%s'; load it with 'outpace model load', or see 'outpace model list'."
            .formatted(name));
  }

  /** The model, if this version is still the one behind its name. */
  public @Nullable Model current(long version) {
    checkSure();
    for (Model model : named.values()) {
      if (model.version() == version) {
        return model;
      }
    }
    return null;
  }

  /** Every version that some node should hold. */
  public Stream<Model> kept() {
    return Stream.of(named.values(), staged.keySet(), users.keySet())
        .flatMap(models -> models.stream())
        .distinct();
  }

  public List<Long> wanted(Node node) {
    return kept().filter(model -> node.index < model.design().edges()).map(Model::version).toList();
  }

  /** The least that this node's shards of the named models take of its heap. */
  public long shardBytes(Node node) {
    return named.values().stream()
        .filter(model -> node.index < model.design().edges())
        .mapToLong(
            model ->
                Strips.leastBytes(
                    model.arithmetic(), model.queueRows(node.index), model.scaling().cols()))
        .sum();
  }

  /** What a heartbeat tells this node, but for its sequence number. */
  public Ping.Builder ping(Node node) {
    return availability.ping().toBuilder().addAllVersions(wanted(node));
  }

  public void checkRoom(String name) {
    if (!named.containsKey(name) && named.size() + staged.size() >= Limits.MODELS) {
      throw new Refusal(
          Status.Code.RESOURCE_EXHAUSTED,
          "The cluster holds %d models, which is its limit; drop one.".formatted(Limits.MODELS));
    }
  }

  /** Completes once every live node holds its shard, or fails with a {@link Refusal}. */
  public CompletableFuture<Boolean> stage(Model model) {
    CompletableFuture<Boolean> placed = new CompletableFuture<>();
    staged.put(model, placed);
    review();
    return placed;
  }

  public void unstage(Model model) {
    staged.remove(model);
    countMemory();
  }

  public void publish(Model model) {
    staged.remove(model);
    named.put(model.name(), model);
    countMemory();
  }

  public void drop(String name) {
    named.remove(name);
    countMemory();
  }

  public void retain(Model model) {
    users.merge(model, 1, Integer::sum);
  }

  public void release(Model model) {
    users.computeIfPresent(model, (unused, count) -> count == 1 ? null : count - 1);
  }

  /** Settles the loads that the nodes' state now decides. */
  public void review() {
    countMemory();
    new LinkedHashMap<>(staged).forEach(this::review);
  }

  /** A staged model's shards are being sent, which takes memory too. */
  private void countMemory() {
    memory.modelsTake(
        kept().mapToLong(Model::residentBytes).sum()
            + staged.keySet().stream().mapToLong(Model::workingBytes).sum());
  }

  public ShardPlacement placement(Model model) {
    long version = model.version();
    List<Node> nodes = members.holding(model);
    int[] nothing = new int[nodes.size()];
    int[] served = members.outlook(model, nothing, node -> node.serves(version));
    CodeSpec code = model.design().code();
    boolean enough = model.stoppingSet().distinct(served) >= code.sourceSymbols();
    return new ShardPlacement(
        () ->
            enough
                && (code.mds()
                    || (model.decoder().keepsTables()
                        ? model.decoder().decodable(model.stoppingSet().all(served))
                        : model.stoppingSet().contains(served))),
        nodes.stream()
            .filter(node -> node.mayYetServe(version) && !node.serves(version))
            .map(Node::name)
            .toList(),
        nodes.stream().mapToLong(node -> node.fetched(version)).sum());
  }

  private void review(Model model, CompletableFuture<Boolean> placed) {
    long version = model.version();
    boolean waiting = false;
    for (Node node : members.holding(model)) {
      String failure = node.failure(version);
      if (failure != null && !node.quarantined()) {
        placed.completeExceptionally(
            new Refusal(Status.Code.INTERNAL, node.name() + " cannot hold its shard. " + failure));
      }
      waiting |= node.mayYetServe(version) && !node.serves(version);
    }
    if (!members.maySuffice(model)) {
      placed.completeExceptionally(
          new Refusal(
              Status.Code.FAILED_PRECONDITION,
              "Too few edge nodes are left to serve '%s' (%s); bring them back and load it again."
                  .formatted(model.name(), members.missing(model))));
    } else if (!waiting && members.suffice(model, new int[model.design().edges()])) {
      placed.complete(true);
    }
  }

  public List<ModelSummary> summaries() {
    checkSure();
    return named.values().stream().map(this::summary).toList();
  }

  public ModelSummary summary(Model model) {
    long serving = members.all().stream().filter(node -> node.serves(model.version())).count();
    return ModelSummary.newBuilder()
        .setName(model.name())
        .setRows(model.scaling().rows())
        .setCols(model.scaling().cols())
        .setField(model.scaling().field().label())
        .setScheme(model.design().scheme())
        .setCode(model.design().code().kind())
        .setPrivate(model.design().privacy())
        .setShardRows(model.design().longestQueueRows())
        .setTolerance(
            model.scaling().field() == Field.REAL ? model.scaling().quantization().tolerance() : 0)
        .setServingEdges((int) serving)
        .build();
  }
}
