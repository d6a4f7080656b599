package dev.outpace.coding.code.generator;

import dev.outpace.coding.SplitMix64;
import dev.outpace.coding.code.inactivation.Adjacency;
import dev.outpace.coding.code.inactivation.PeelingGraph;
import dev.outpace.coding.code.inactivation.SparseRows;
import dev.outpace.coding.code.inactivation.Workload;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What the places of a generator's non-zero entries say about decoding it, in any field: whether
 * peeling is of use, and how much it leaves to elimination. Immutable.
 */
final class Structure {
  /** The most unknowns of a dense elimination. Either takes some seconds and 200 MB. */
  static final int MAX_BINARY_UNKNOWNS = 16_000;

  static final int MAX_PRIME_UNKNOWNS = 3_000;

  /** The overheads at which peeling is tried out, as shares of the dimension. */
  private static final double[] TRIED_OVERHEADS = {0, 0.02, 0.1, 0.2};

  final PeelingGraph graph;

  /** The rows that combine several source symbols. The others are systematic, or empty. */
  final int combiningRows;

  /** The hardest decoding seen, by the number of symbols received. */
  private final NavigableMap<Integer, Workload> workloads = new TreeMap<>();

  Structure(Generator generator) {
    int columns = generator.columns();
    int[] degrees =
        IntStream.range(0, generator.rows()).map(generator::degree).filter(d -> d > 1).toArray();
    this.combiningRows = degrees.length;
    // Peeling gains nothing if nine in ten of those rows are a quarter full.
    long full = Arrays.stream(degrees).filter(degree -> 4 * degree >= columns).count();
    if (10 * full >= 9L * combiningRows) {
      this.graph = PeelingGraph.dense(matrix(generator));
      int unknowns = Math.min(columns, combiningRows);
      long checkTerms = (long) unknowns * Arrays.stream(degrees).max().orElse(0);
      workloads.put(
          0, new Workload(false, !generator.binary(), unknowns, columns - unknowns, checkTerms));
    } else {
      // An LT code has its spike near 2√k, and rows that a precode has filled are heavier still.
      this.graph = PeelingGraph.sparse(matrix(generator), (int) (2 * Math.sqrt(columns)));
      tryPeeling(generator.rows(), columns);
    }
  }

  private static SparseRows matrix(Generator generator) {
    int[] weights = generator.values;
    if (Arrays.stream(weights).anyMatch(value -> value < 0)) {
      weights = Arrays.stream(weights).map(PrimeMatrix::residue).toArray();
    }
    return new SparseRows(
        generator.columns(),
        new Adjacency(generator.starts, generator.indices),
        generator.binary() ? null : weights);
  }

  /** Tries random rows, and the last rows, which are all that is left if the first nodes lag. */
  private void tryPeeling(int rows, int columns) {
    int[] shuffled = shuffled(rows);
    for (double overhead : TRIED_OVERHEADS) {
      int count = (int) Math.min(rows, columns * (1 + overhead));
      int[] random = Arrays.copyOf(shuffled, count);
      int[] last = IntStream.range(rows - count, rows).toArray();
      Workload workload =
          Workload.of(graph, random, MAX_BINARY_UNKNOWNS)
              .max(Workload.of(graph, last, MAX_BINARY_UNKNOWNS));
      workloads.put(workloads.isEmpty() ? 0 : count, workload);
      if (workload.inactive() > MAX_BINARY_UNKNOWNS) {
        return;
      }
    }
  }

  /** The numbers below {@code count} in an order that looks random and is always the same. */
  static int[] shuffled(int count) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int other = Math.floorMod(SplitMix64.output(0, i), i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }

  Workload workload(int received) {
    return Objects.requireNonNull(workloads.floorEntry(received)).getValue();
  }

  void checkFeasible(Arithmetic arithmetic) {
    int limit = arithmetic == Arithmetic.BINARY ? MAX_BINARY_UNKNOWNS : MAX_PRIME_UNKNOWNS;
    if (workloads.values().stream().anyMatch(workload -> workload.inactive() > limit)) {
      throw Generator.refusal(
          "Decoding this generator can take a dense elimination in more than the limit of %,d"
              + " unknowns over %s; give it fewer columns, or more rows of low degree to peel.",
          limit, arithmetic == Arithmetic.BINARY ? "GF(2)" : "GF(p)");
    }
  }
}
