package dev.outpace.coordinator.core.members;

import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Ping;
import dev.outpace.v1.ToEdge;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cluster's edge nodes. New models are spread over the first {@link #size} of them. A node
 * beyond those is a member for as long as some model is spread over it, and otherwise a spare: it
 * may join, and is given nothing to hold.
 */
public final class Members {
  private final Loop loop;
  private final int startedWith;
  private List<Node> all = List.of();
  private int size;
  private boolean resized;
  private int count;
  private long lastPing;

  public Members(Loop loop, int edges) {
    this.loop = loop;
    startedWith = edges;
    size = edges;
    recount(0);
  }

  /** Members and spares, by index. The list never changes: a longer one takes its place. */
  public List<Node> all() {
    return all;
  }

  /** The members. */
  public List<Node> current() {
    return first(count);
  }

  /** The nodes that have joined, and are no members. */
  public List<Node> spares() {
    return all.stream().skip(count).filter(Node::reachable).toList();
  }

  /** A model is spread over the first nodes, as many as its design is for. */
  public List<Node> holding(Model model) {
    return first(model.design().edges());
  }

  List<Node> first(int nodes) {
    if (nodes > all.size()) {
      Stream<Node> more = IntStream.range(all.size(), nodes).mapToObj(i -> new Node(loop, i));
      all = Stream.concat(all.stream(), more).toList();
    }
    return all.subList(0, nodes);
  }

  public int size() {
    return size;
  }

  /** Follow it with {@link #recount}. */
  public void resize(int edges) {
    size = edges;
    resized = true;
  }

  /**
   * Settles who is a member. A node that is retired leaves its injected faults behind.
   *
   * @param widest the most nodes that any version is spread over
   */
  public void recount(int widest) {
    int before = count;
    count = Math.max(size, widest);
    for (Node retired : first(Math.max(before, count)).subList(count, Math.max(before, count))) {
      retired.faults.heal();
    }
  }

  /** Throws a {@link Refusal} for a load that was planned for a cluster of another size. */
  public void checkSize(ModelSpec spec) {
    int edges = spec.getDesign().getEdges();
    // A design that its loader made by hand, as an experiment does, may leave nodes out.
    if (spec.hasRequest() ? edges != size : edges > size) {
      throw new Refusal(
          Status.Code.ABORTED,
          "'%s' was planned for %d edge nodes, but the cluster now has %d; load it again."
              .formatted(spec.getName(), edges, size));
    }
  }

  /** The incarnation of each live node, by its index. */
  public Map<Integer, Long> live() {
    Map<Integer, Long> live = new HashMap<>();
    all.forEach(node -> node.liveIncarnation().ifPresent(start -> live.put(node.index, start)));
    return live;
  }

  /** All of a survey but the models. */
  public ClusterSurvey.Builder survey() {
    return ClusterSurvey.newBuilder()
        .setSize(size)
        .setSizeIsStored(resized)
        .setMembers(count)
        .addAllNodes(all.stream().map(Node::survey).toList());
  }

  void ping(Node node, Ping.Builder ping) {
    node.send(ToEdge.newBuilder().setPing(ping.setSequence(++lastPing)).build());
  }

  /** What would have arrived once the chosen nodes had finished their queues. */
  public int[] outlook(Model model, int[] done, Predicate<Node> chosen) {
    int[] outlook = done.clone();
    for (Node node : holding(model)) {
      if (chosen.test(node)) {
        outlook[node.index] = model.checkpoints().queueSymbols(node.index);
      }
    }
    return outlook;
  }

  /** Whether the nodes that are worth waiting for hold enough symbols to complete these. */
  public boolean suffice(Model model, int[] done) {
    Design design = model.design();
    int[] outlook = outlook(model, done, node -> node.mayYetServe(model.version()));
    return model.stoppingSet().distinct(outlook) >= design.code().sourceSymbols();
  }

  /** Whether a load should wait: the nodes would suffice with those that have only just gone. */
  public boolean maySuffice(Model model) {
    int[] nothing = new int[model.design().edges()];
    int[] outlook =
        outlook(model, nothing, node -> node.mayYetServe(model.version()) || node.mayComeBack());
    return model.stoppingSet().distinct(outlook) >= model.design().code().sourceSymbols();
  }

  /** Names the nodes that are of no use to this model, each with the cause. */
  public String missing(Model model) {
    return holding(model).stream()
        .filter(node -> !node.mayYetServe(model.version()))
        .map(node -> node.name() + " " + node.trouble())
        .collect(Collectors.joining(", "));
  }

  /**
   * What to do about the nodes that this model lacks. A model from a backup may be spread over
   * nodes that a resize has retired since, and that nothing would start.
   */
  public String remedy(Model model) {
    int running = Math.min(size, startedWith);
    return holding(model).stream().skip(running).allMatch(Node::hasJoined)
        ? "bring them back with 'outpace fault heal' or 'outpace cluster up'"
        : "it is spread over %d nodes and the cluster runs %d, so spread it anew with 'outpace cluster resize --edges %d'"
            .formatted(model.design().edges(), running, running);
  }

  public void inject(Fault fault) {
    if (fault.getKind() == Fault.Kind.KIND_UNSPECIFIED
        || fault.getKind() == Fault.Kind.UNRECOGNIZED) {
      throw Refusal.invalid("The coordinator does not know this fault; upgrade it.");
    }
    if (!(fault.getProbability() >= 0 && fault.getProbability() <= 1)
        || fault.getDelayNanos() < 0
        || fault.getDelayNanos() > Limits.LONGEST_NANOS) {
      throw Refusal.invalid(
          "A fault needs a probability from 0 to 1 and a delay of 0 or more and at most a day.");
    }
    boolean coordinator = fault.getNode().equals("coordinator");
    Fault asNodesSeeIt = coordinator ? mirrored(fault) : fault;
    for (Node node :
        coordinator || fault.getNode().isEmpty() ? current() : List.of(named(fault.getNode()))) {
      if (fault.getKind() == Fault.Kind.HEAL) {
        node.faults.heal();
        node.quarantine(null);
      } else {
        node.faults.add(asNodesSeeIt, node.index);
      }
    }
  }

  private Node named(String name) {
    int index = NodeNames.parse(name);
    if (index >= count) {
      throw Refusal.invalid(
          "There is no %s; this cluster has edge-1 to edge-%d.".formatted(name, count));
    }
    return all.get(index);
  }

  private static Fault mirrored(Fault fault) {
    return switch (fault.getDirection()) {
      case INBOUND -> fault.toBuilder().setDirection(Direction.OUTBOUND).build();
      case OUTBOUND -> fault.toBuilder().setDirection(Direction.INBOUND).build();
      default -> fault;
    };
  }
}
