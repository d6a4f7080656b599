package dev.outpace.coordinator.core.members;

import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.Ping;
import dev.outpace.v1.ToEdge;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cluster's edge nodes. */
public final class Members {
  public final List<Node> all;
  private long lastPing;

  public Members(Loop loop, int edges) {
    all = IntStream.range(0, edges).mapToObj(index -> new Node(loop, index)).toList();
  }

  /** A model loaded when the cluster was smaller stays on the first nodes. */
  public List<Node> holding(Model model) {
    return all.subList(0, model.design().edges());
  }

  void ping(Node node, List<Long> wanted) {
    Ping.Builder ping = Ping.newBuilder().setSequence(++lastPing).addAllVersions(wanted);
    node.send(ToEdge.newBuilder().setPing(ping).build());
  }

  /** What would have arrived once the chosen nodes had finished their queues. */
  public int[] outlook(Model model, int[] done, Predicate<Node> chosen) {
    int[] outlook = done.clone();
    for (Node node : holding(model)) {
      if (chosen.test(node)) {
        outlook[node.index] = model.design().queueSymbols(node.index);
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

  public void inject(Fault fault) {
    if (fault.getKind() == Fault.Kind.KIND_UNSPECIFIED
        || fault.getKind() == Fault.Kind.UNRECOGNIZED) {
      throw Refusal.invalid("The coordinator does not know this fault; upgrade it.");
    }
    if (!(fault.getProbability() >= 0 && fault.getProbability() <= 1)
        || fault.getDelayNanos() < 0) {
      throw Refusal.invalid("A fault needs a probability from 0 to 1 and a delay of 0 or more.");
    }
    boolean coordinator = fault.getNode().equals("coordinator");
    Fault asNodesSeeIt = coordinator ? mirrored(fault) : fault;
    for (Node node :
        coordinator || fault.getNode().isEmpty() ? all : List.of(named(fault.getNode()))) {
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
    if (index >= all.size()) {
      throw Refusal.invalid(
          "There is no %s; this cluster has edge-1 to edge-%d.".formatted(name, all.size()));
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
