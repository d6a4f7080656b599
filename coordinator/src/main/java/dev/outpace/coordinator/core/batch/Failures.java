package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.members.Node;
import io.grpc.Status;
import java.util.stream.Collectors;

/** Why the products that a batch can get do not give its answer, in words for the user. */
final class Failures {
  private Failures() {}

  /** {@code lackingBytes} is the memory for want of which decoding failed, or 0. */
  static Status of(BatchContext batch, long lackingBytes) {
    String name = batch.model().name();
    if (lackingBytes > 0) {
      return Status.RESOURCE_EXHAUSTED.withDescription(
          "Decoding '%s' takes %d MiB, which no process has free; send less at once, or raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS."
              .formatted(name, (lackingBytes >> 20) + 1));
    }
    String missing =
        batch.nodes().stream()
            .filter(node -> batch.model().queueRows(node.index) > 0 && !batch.mayServeAfresh(node))
            .map(node -> node.name() + " " + uselessBecause(batch, node))
            .collect(Collectors.joining(", "));
    return Status.UNAVAILABLE.withDescription(
        missing.isEmpty()
            ? "The products of '%s' do not determine the answer; load the model again, with more --storage."
                .formatted(name)
            : "Too few edge nodes are left to compute '%s': %s; %s."
                .formatted(name, missing, batch.services().members().remedy(batch.model())));
  }

  private static String uselessBecause(BatchContext batch, Node node) {
    return node.mayYetServe(batch.model().version())
        ? "has too little memory for the batch (raise -Xmx in OUTPACE_EDGE_JAVA_OPTS)"
        : node.trouble();
  }
}
