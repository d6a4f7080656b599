package dev.outpace.deploy;

import static dev.outpace.deploy.FaultSpec.ALL;
import static dev.outpace.deploy.FaultSpec.COORDINATOR;
import static dev.outpace.deploy.FaultSpec.DECODER;

import dev.outpace.client.OutpaceException;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.deploy.NodeProcess.State;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Carries out faults: with signals on a node's host, or through the coordinator on its link. */
final class Faults {
  private Faults() {}

  static void check(Cluster cluster, FaultSpec fault) {
    if (fault.kind().hitsProcess() && !cluster.managed()) {
      throw new BadInputException(
          "'%s' needs a cluster that 'outpace cluster up' started; name its folder with --dir, use the engine that runs the nodes, or use 'partition'."
              .formatted(fault.kind().label()));
    }
    if (fault.node().startsWith("edge-")) {
      cluster.checkNode(fault.node());
    }
  }

  static String apply(Cluster cluster, FaultSpec fault) throws IOException {
    check(cluster, fault);
    String node = fault.node();
    if (node.equals(DECODER)) {
      if (fault.kind().hitsProcess()) {
        // Connects to every host now, so that the signal follows the catch at once.
        cluster.processes();
      }
      node = catchDecoder(cluster, fault.patience());
    }
    switch (fault.kind()) {
      case KILL -> kill(cluster, targets(cluster, node));
      case PAUSE -> pause(cluster.fleet(), targets(cluster, node));
      case RESTART -> {
        kill(cluster, targets(cluster, node));
        cluster.revive(targets(cluster, node));
      }
      case HEAL -> heal(cluster, fault, node);
      default -> cluster.connection().inject(fault.onLink(node));
    }
    return node;
  }

  private static String catchDecoder(Cluster cluster, Duration patience) throws IOException {
    try {
      return cluster.connection().catchDecoder(patience);
    } catch (OutpaceException e) {
      if (e.reason() != OutpaceException.Reason.TIMEOUT) {
        throw e;
      }
      throw new IOException(
          "No node was caught decoding within %s; send requests meanwhile, to a model with an erasure code, decoded at the edge."
              .formatted(Durations.format(patience)),
          e);
    }
  }

  private static List<String> targets(Cluster cluster, String node) {
    return node.equals(ALL) ? cluster.fleet().nodes() : List.of(node);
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

  private static void heal(Cluster cluster, FaultSpec fault, String node) throws IOException {
    if (cluster.managed()) {
      Fleet fleet = cluster.fleet();
      List<String> nodes = targets(cluster, node);
      fleet.signal("CONT", nodes);
      // Faults on links end with the coordinator that held them.
      boolean linksAreClean = !fleet.inState(List.of(COORDINATOR), State.DEAD).isEmpty();
      cluster.revive(nodes);
      if (linksAreClean) {
        return;
      }
    }
    try {
      cluster.connection().inject(fault.onLink(node));
    } catch (OutpaceException e) {
      // A coordinator that was restarted a moment ago is not listening yet.
      if (!cluster.managed() || !cluster.awaitRecovery(fault.patience())) {
        throw e;
      }
      cluster.connection().inject(fault.onLink(node));
    }
  }
}
