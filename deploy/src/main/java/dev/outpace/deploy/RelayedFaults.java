package dev.outpace.deploy;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Connection;
import dev.outpace.coding.Durations;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.Fault;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The faults that coordinators carry out. Each acts only on its own links, so a fault of an edge
 * node goes to all of them, and one of a coordinator to that one.
 */
record RelayedFaults(Cluster cluster) {
  /** The running coordinators that have a link to this node, or are this node. */
  List<String> carriers(String node) throws IOException {
    return cluster.coordinators().running().stream()
        .filter(name -> !NodeNames.isCoordinator(node) || name.equals(node))
        .toList();
  }

  void inject(FaultSpec fault, String node) throws IOException {
    List<String> carriers = carriers(node);
    if (carriers.isEmpty()) {
      throw new IOException(
          "A fault on a link needs %s to run; 'outpace fault heal' brings it back."
              .formatted(NodeNames.isCoordinator(node) ? node : "a coordinator"));
    }
    inject(fault, node, carriers);
  }

  /** Where the processes are not ours, one that cannot be reached is taken to be down. */
  void inject(FaultSpec fault, String node, List<String> carriers) throws IOException {
    Fault request = fault.onLink(node);
    var outcomes =
        cluster
            .coordinators()
            .call(
                carriers,
                connection -> {
                  connection.inject(request);
                  return true;
                })
            .fromAny();
    for (OutpaceException failure : outcomes.failures().values()) {
      if (cluster.managed()
          || !List.of(Reason.UNAVAILABLE, Reason.TIMEOUT).contains(failure.reason())) {
        throw failure;
      }
    }
  }

  /** Names the next node that decodes for any coordinator. Its result is withheld. */
  String catchDecoder(Duration patience) throws IOException {
    List<Connection> waiting = new CopyOnWriteArrayList<>();
    List<String> caught = new CopyOnWriteArrayList<>();
    List<String> running = cluster.coordinators().running();
    var outcomes =
        cluster
            .coordinators()
            .call(
                running.isEmpty() ? cluster.coordinators().names() : running,
                connection -> {
                  waiting.add(connection);
                  if (caught.isEmpty()) {
                    caught.add(connection.catchDecoder(patience));
                  }
                  // The others stop waiting, so that no second result is withheld.
                  waiting.forEach(Connection::close);
                  return true;
                });
    if (outcomes.replies().isEmpty()
        && outcomes.failures().values().stream().anyMatch(e -> e.reason() == Reason.TIMEOUT)) {
      throw new IOException(
          "No node was caught decoding within %s; send requests meanwhile, to a model with an erasure code, decoded at the edge."
              .formatted(Durations.format(patience)));
    }
    var unused = outcomes.fromAny();
    return caught.get(0);
  }
}
