package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Effort;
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

  final List<Run> runs;
  final Node planner;
  private final int[] target;

  private Forecast(int[] target, List<Run> runs, Node planner) {
    this.target = target;
    this.runs = runs;
    this.planner = planner;
  }

  /** Null unless the nodes that are sending will get there in about the time that a plan takes. */
  static @Nullable Forecast make(Model model, ReceivedProducts harvest, Members members) {
    int wanted = model.design.code().cheapFrom();
    long rounds =
        Math.max(1, Math.round(Effort.planning(model.design.code()) / CostBasis.CHUNK_NANOS));
    int[] target = harvest.done();
    int[] nextFirst =
        IntStream.range(0, target.length)
            .filter(node -> target[node] > 0 && members.all.get(node).serves(model.version()))
            .boxed()
            .sorted(Comparator.comparingLong(harvest::lastNanos))
            .mapToInt(Integer::intValue)
            .toArray();
    long total = IntStream.of(target).sum();
    for (long round = 0; round < rounds; round++) {
      for (int node : nextFirst) {
        if (harvest.chunkRows(node) > model.queueRows(node) / LEAST_CHUNKS
            && target[node] < model.queueRows(node)) {
          return null;
        }
        int more = Math.min(harvest.chunkRows(node), model.queueRows(node) - target[node]);
        target[node] += more;
        total += more;
        if (total >= wanted && model.stoppingSet.distinct(target) >= wanted) {
          return new Forecast(target, model.stoppingSet.all(target), members.all.get(nextFirst[0]));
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
