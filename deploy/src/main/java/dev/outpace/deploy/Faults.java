package dev.outpace.deploy;

import static dev.outpace.deploy.FaultSpec.ALL;
import static dev.outpace.deploy.FaultSpec.DECODER;

import dev.outpace.client.OutpaceException;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Carries out faults: with signals on a node's host, or through the coordinator on its link. */
final class Faults {
  private Faults() {}

  static void check(Cluster cluster, FaultSpec fault) throws IOException {
    if (fault.kind().hitsProcess() && !cluster.managed()) {
      throw new BadInputException(
          "'%s' needs a cluster that 'outpace cluster up' started; name its folder with --dir, use the engine that runs the nodes, or use 'partition'."
              .formatted(fault.kind().label()));
    }
    if (!List.of(ALL, DECODER).contains(fault.node())) {
      cluster.checkNode(fault.node());
    }
  }

  static FaultTarget apply(Cluster cluster, FaultSpec fault) throws IOException {
    check(cluster, fault);
    String node = fault.node();
    if (node.equals(DECODER)) {
      if (fault.kind().hitsProcess()) {
        // Connects to every host now, so that the signal follows the catch at once.
        cluster.processes();
      }
      node = new RelayedFaults(cluster).catchDecoder(fault.patience());
    }
    List<String> nodes = targets(cluster, fault.kind(), node);
    switch (fault.kind()) {
      case KILL -> kill(cluster, nodes);
      case PAUSE -> pause(cluster.fleet(), nodes);
      case RESTART -> {
        kill(cluster, nodes);
        cluster.revive(nodes);
      }
      case WIPE -> wipe(cluster, node, nodes);
      case HEAL -> heal(cluster, fault, node, nodes);
      default -> new RelayedFaults(cluster).inject(fault, node);
    }
    return new FaultTarget(node, nodes);
  }

  /** Only this node loses its folder, though all of its process are restarted. */
  private static void wipe(Cluster cluster, String node, List<String> nodes) throws IOException {
    if (NodeNames.isCoordinator(node)) {
      List<String> others = new ArrayList<>(cluster.coordinators().running());
      others.remove(node);
      if (cluster.coordinators().survey(others, Coordinators.PATIENCE).replies().values().stream()
          .noneMatch(report -> report.self().getState().equals("ready"))) {
        throw new BadInputException(
            "Wiping %s would lose the models, since no other coordinator is ready; start the cluster with --coordinators 2, or heal the others first."
                .formatted(node));
      }
    }
    kill(cluster, nodes);
    cluster.fleet().wipe(node);
    cluster.revive(nodes);
  }

  private static List<String> targets(Cluster cluster, FaultSpec.Kind kind, String node)
      throws IOException {
    if (!cluster.managed()) {
      return List.of(node);
    }
    Fleet fleet = cluster.fleet();
    if (node.equals(ALL)) {
      return fleet.nodes();
    }
    boolean onProcess =
        kind.hitsProcess()
            || (kind == FaultSpec.Kind.HEAL
                && fleet.inState(List.of(node), State.RUNNING).isEmpty());
    return onProcess ? fleet.sharingWith(node) : List.of(node);
  }

  private static void kill(Cluster cluster, List<String> nodes) throws IOException {
    List<String> others =
        Readiness.startedByOthers(cluster, cluster.fleet().inState(nodes, State.DEAD));
    if (!others.isEmpty()) {
      throw new BadInputException(
          "The process of %s was not started by 'outpace cluster up'; stop it where it was started, or use 'partition'."
              .formatted(String.join(", ", others)));
    }
    cluster.fleet().kill(nodes);
  }

  private static void pause(Fleet fleet, List<String> nodes) throws IOException {
    if (fleet.inState(nodes, State.DEAD).equals(nodes)) {
      throw new IOException(
          "There is no process of %s to pause; 'outpace fault heal' brings it back."
              .formatted(String.join(", ", nodes)));
    }
    fleet.signal("STOP", nodes);
  }

  private static void heal(Cluster cluster, FaultSpec fault, String node, List<String> nodes)
      throws IOException {
    RelayedFaults links = new RelayedFaults(cluster);
    if (cluster.managed()) {
      cluster.fleet().signal("CONT", nodes);
    }
    // Faults on links end with the coordinator that held them, so one that is revived has none.
    List<String> carriers = links.carriers(node);
    if (cluster.managed()) {
      cluster.revive(nodes);
    }
    try {
      links.inject(fault, node, carriers);
    } catch (OutpaceException e) {
      // A coordinator that was restarted a moment ago is not listening yet.
      if (!cluster.managed() || !cluster.awaitRecovery(fault.patience())) {
        throw e;
      }
      links.inject(fault, node, carriers);
    }
  }
}
