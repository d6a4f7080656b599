package dev.outpace.cli.cluster;

import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.ClusterStatus;
import java.util.Optional;

/** Tells of a resize that has not ended, which the list of nodes alone would not show. */
final class SizeNotice {
  private SizeNotice() {}

  static Optional<String> of(Cluster cluster, ClusterStatus status) {
    int size = status.getSize();
    String remedy =
        " unless a resize is running, 'outpace cluster resize --edges %d' settles that."
            .formatted(size);
    if (status.getEdgesCount() > size) {
      return Optional.of(
          "The cluster's size is %d, but models are still spread over %d nodes;%s"
              .formatted(size, status.getEdgesCount(), remedy));
    }
    if (cluster.managed()
        && (cluster.nodes().contains(NodeNames.of(size))
            || !cluster.nodes().contains(NodeNames.of(size - 1)))) {
      return Optional.of(
          "The cluster's size is %d, but its folder starts another number of nodes;%s"
              .formatted(size, remedy));
    }
    return Optional.empty();
  }
}
