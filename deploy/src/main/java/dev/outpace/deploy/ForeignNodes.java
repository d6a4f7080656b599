package dev.outpace.deploy;

import dev.outpace.client.link.Connection;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.EdgeStatus;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Nodes that another engine starts and stops, so a resize can only say when that is due. */
record ForeignNodes(Connection connection, int edges, Consumer<String> notices)
    implements ResizedNodes {
  @Override
  public void start() {
    ClusterStatus status = connection.status();
    List<String> spares = spares(status);
    List<String> absent =
        IntStream.range(status.getEdgesCount(), edges)
            .mapToObj(NodeNames::of)
            .filter(node -> !spares.contains(node))
            .toList();
    if (!absent.isEmpty()) {
      notices.accept(
          "Start %s as the other nodes were started; the resize goes on once all have joined."
              .formatted(String.join(", ", absent)));
    }
  }

  @Override
  public void stop() {
    List<String> spares = spares(connection.status());
    if (!spares.isEmpty()) {
      notices.accept(
          "The cluster has no use for %s; these nodes hold no shard, and can be stopped."
              .formatted(String.join(", ", spares)));
    }
  }

  private static List<String> spares(ClusterStatus status) {
    return status.getSparesList().stream().map(EdgeStatus::getId).toList();
  }
}
