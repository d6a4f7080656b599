package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A guess at which symbols will be the first to make decoding cheap, so that a node can plan for
 * them before they arrive. It rests on the chunks seen so far. A wrong guess costs a wasted plan.
 */
final class Forecast {
  /** Nodes that send their queue in fewer chunks than this are done before a plan would be. */
  private static final int LEAST_CHUNKS = 4;

  /** However slow planning is, chunks tell little of what lies further ahead than this. */
  private static final int MOST_ROUNDS = 64;

  final List<Run> runs;
  final Node planner;
  private final int[] target;

  private Forecast(int[] target, List<Run> runs, Node planner) {
    this.target = target;
    this.runs = runs;
    this.planner = planner;
  }

  /** Null unless the nodes that are sending will get there in about the time that a plan takes. */
  static @Nullable Forecast make(BatchContext batch) {
    Model model = batch.model();
    ReceivedProducts received = batch.received();
    int wanted = model.design().code().cheapFrom();
    int symbolRows = model.design().code().symbolRows();
    long rounds = Math.round((double) model.cheapPlanNanos() / CostBasis.CHUNK_NANOS);
    int[] target = received.done();
    int[] nextFirst =
        IntStream.range(0, target.length)
            .filter(node -> target[node] > 0 && batch.serves(batch.node(node)))
            .boxed()
            .sorted(Comparator.comparingLong(received::lastNanos))
            .mapToInt(Integer::intValue)
            .toArray();
    long total = IntStream.of(target).sum();
    for (long round = 0; round < Math.max(1, Math.min(MOST_ROUNDS, rounds)); round++) {
      for (int node : nextFirst) {
        int chunk = received.chunkRows(node) / symbolRows;
        int queue = model.queueRows(node) / symbolRows;
        if (chunk > queue / LEAST_CHUNKS && target[node] < queue) {
          return null;
        }
        int more = Math.min(chunk, queue - target[node]);
        target[node] += more;
        total += more;
        if (total >= wanted && model.stoppingSet().distinct(target) >= wanted) {
          Node planner =
              new DecoderChoice(batch, wanted).best(batch.node(nextFirst[0]), new BitSet());
          return planner == null
              ? null
              : new Forecast(target, model.stoppingSet().all(target), planner);
        }
      }
    }
    return null;
  }

  boolean cameTrue(int[] done) {
    for (int node = 0; node < done.length; node++) {
      if (done[node] < target[node]) {
        return false;
      }
    }
    return true;
  }
}
