package dev.outpace.coordinator.storage;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.catalog.Checks;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Decoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shards of one version. A load encodes those of all nodes once, for both the checks and the
 * transfers. A node that asks later has its own encoded again. Safe for many threads.
 */
final class Shards {
  /** The share of making the checks that goes into encoding. */
  private static final double ENCODING_SHARE = 0.6;

  private final ModelReader reader;
  private final Map<Integer, Encoding> encodings = new HashMap<>();

  /** For each node that has asked, the share of its shard that has been read out. */
  private final Map<Integer, Double> sent = new HashMap<>();

  Shards(ModelReader reader) {
    this.reader = reader;
  }

  /**
   * Encodes W, and works out the checks. Run it within {@link ModelReader#unwrapping}.
   *
   * @param keep whether the nodes are about to fetch these shards
   */
  Checks check(
      Design design,
      Decoder decoder,
      Checkpoints checkpoints,
      boolean keep,
      LoadProgress progress) {
    List<Integer> nodes = IntStream.range(0, design.edges()).boxed().toList();
    Encoding all =
        new Encoding(
            reader.encode(
                design,
                decoder::encoder,
                nodes,
                /* verify= */ false,
                progress.part(0, ENCODING_SHARE)),
            keep ? nodes : List.of());
    nodes.forEach(node -> remember(node, all));
    try {
      CodedRows rows = all.rows().join();
      return Checks.compute(
          checkpoints,
          reader.w(),
          node -> rows.shard(node, reader.w()),
          new BulkSecret(),
          progress.part(ENCODING_SHARE, 1)::reached);
    } finally {
      all.release();
    }
  }

  ShardReader open(Model model, int node) {
    Encoding encoding = retained(node);
    if (encoding == null) {
      List<Integer> nodes = List.of(node);
      encoding =
          new Encoding(
              reader.encode(
                  model.design(),
                  model.decoder()::encoder,
                  nodes,
                  /* verify= */ true,
                  LoadProgress.NONE),
              nodes);
      remember(node, encoding);
    }
    int rows = model.queueRows(node);
    return new ShardReader(reader, encoding, node, rows, row -> note(node, (double) row / rows));
  }

  private synchronized @Nullable Encoding retained(int node) {
    Encoding encoding = encodings.get(node);
    return encoding != null && encoding.tryRetain() ? encoding : null;
  }

  private synchronized void remember(int node, Encoding encoding) {
    encodings.put(node, encoding);
  }

  private synchronized void note(int node, double share) {
    sent.put(node, share);
  }

  /** How much of the shards of so many nodes has been read out, from 0 to 1. */
  synchronized double sentShare(int nodes) {
    return sent.values().stream().mapToDouble(Double::doubleValue).sum() / nodes;
  }

  synchronized void discard() {
    encodings.values().forEach(Encoding::discard);
  }
}
