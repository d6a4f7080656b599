package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * MDS-R's assignment, from Section III-C: a batch of symbols for every set of {@code copies} nodes.
 */
public record CombinatorialLayout(int copies) implements Layout {
  public static final int MAX_BATCHES = 5_000;
  static final String KIND = "combinatorial";

  static CombinatorialLayout read(Part part) {
    return new CombinatorialLayout(part.intValue("copies"));
  }

  @Override
  public Part store() {
    return Part.of(KIND).withInteger("copies", copies);
  }

  /** C(e, 1/Ri), or {@link Integer#MAX_VALUE} if there are more batches than that. */
  public long batches(int edges) {
    return Subsets.count(edges, copies);
  }

  @Override
  public void check(int edges, int symbols) {
    DesignChecks.within("copies", copies, 1, edges);
    DesignChecks.within("batches", batches(edges), 1, MAX_BATCHES);
    DesignChecks.multiple("coded symbols", symbols, batches(edges));
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return (long) symbols * copies / edges;
  }

  /** Any ξ nodes miss C(e - ξ, 1/Ri) batches: those that lie on the other nodes alone. */
  @Override
  public long fewestDistinct(int edges, int symbols, int nodes) {
    return symbols - symbols / batches(edges) * Subsets.count(edges - nodes, copies);
  }

  @Override
  public boolean symmetric() {
    return true;
  }

  /** Batch b goes to the b-th set of nodes in lexicographic order. */
  @Override
  public Assignment assign(int edges, int symbols) {
    int batches = (int) batches(edges);
    int[][] batchesOfNode = new int[edges][batches * copies / edges];
    int[] filled = new int[edges];
    int[] holders = IntStream.range(0, copies).toArray();
    for (int batch = 0; batch < batches; batch++) {
      for (int node : holders) {
        batchesOfNode[node][filled[node]++] = batch;
      }
      Subsets.advance(holders, edges);
    }
    int[] queues = new int[edges];
    Arrays.fill(queues, (int) queueSymbols(edges, symbols, 0));
    return new Assignment(
        new Groups.Consecutive(batches, symbols / batches), batchesOfNode, queues);
  }
}
