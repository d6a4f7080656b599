package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Design;
import java.util.stream.IntStream;

/**
 * Where in its queue a node may end a chunk of products: after each step of rows, after the head,
 * and at the end. The coordinator keeps a check for each such pause. Immutable.
 */
public final class Steps {
  /** Over GF(2) each pause takes the memory of 48 rows. */
  private static final int USUAL_ROWS = 100;

  /** A stop comes up to a step late, so a short W is cut into this many, if that is cheap. */
  private static final int LEAST_IN_W = 100;

  private static final int LEAST_ROWS = 10;
  private static final long CHEAP_BYTES = 2 << 20;

  private static final int MOST_IN_A_QUEUE = 320;

  /** Steps grow longer so that the pauses of all nodes take about this much, however large W is. */
  private static final long MOST_BYTES = 24 << 20;

  private final Arithmetic arithmetic;
  private final int sourceRows;
  private final int cols;
  private final int rows;
  private final int[] queueRows;
  private final int[] headRows;

  Steps(Design design, Arithmetic arithmetic, int cols) {
    this.arithmetic = arithmetic;
    this.sourceRows = design.rows();
    this.cols = cols;
    int symbolRows = design.code().symbolRows();
    queueRows = IntStream.range(0, design.edges()).map(design::queueRows).toArray();
    headRows = nodes().map(node -> design.schedule().headSymbols(node) * symbolRows).toArray();
    int longest = design.longestQueueRows();
    int fine = Math.max(Math.max(LEAST_ROWS, sourceRows / LEAST_IN_W), rowsWithin(CHEAP_BYTES));
    int least = Math.max(Math.min(USUAL_ROWS, fine), longest / MOST_IN_A_QUEUE);
    int step = Math.max(least, Math.min(longest, rowsWithin(MOST_BYTES)));
    rows = (step + symbolRows - 1) / symbolRows * symbolRows;
  }

  /** The step at which the pauses of all nodes take about this much. */
  private int rowsWithin(long bytes) {
    long pauses = Math.max(1, bytes / Math.max(1, RowCheck.prefixBytes(arithmetic, cols)));
    return (int) Math.min(Integer.MAX_VALUE, IntStream.of(queueRows).asLongStream().sum() / pauses);
  }

  IntStream nodes() {
    return IntStream.range(0, queueRows.length);
  }

  /** The rows in a step, which are whole symbols. */
  public int rows() {
    return rows;
  }

  int queueRows(int node) {
    return queueRows[node];
  }

  int headRows(int node) {
    return headRows[node];
  }

  /** The node's pauses in order, each as the number of rows before it. */
  int[] pauses(int node) {
    return IntStream.iterate(0, row -> row < queueRows[node], row -> nextPause(node, row))
        .map(row -> nextPause(node, row))
        .toArray();
  }

  private int nextPause(int node, int row) {
    int limit = row < headRows[node] ? headRows[node] : queueRows[node];
    return Math.min((row / rows + 1) * rows, limit);
  }

  /** The heap that the model's {@link Checks} take. */
  long checkBytes() {
    return RowCheck.bytes(arithmetic, sourceRows, cols, 1)
        + nodes()
            .mapToLong(
                node -> RowCheck.bytes(arithmetic, queueRows[node], cols, pauses(node).length))
            .sum();
  }
}
