package dev.outpace.coding.check;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Schedule;
import java.util.stream.IntStream;

/**
 * Where in its queue a node may end a chunk of products: after each step of rows, after the head,
 * and at the end. The coordinator keeps a {@link RowCheck} for each such place. Immutable.
 */
public final class Checkpoints {
  /** Over GF(2) each checkpoint takes the memory of 48 rows. */
  private static final int USUAL_ROWS = 100;

  /** A stop comes up to a step late, so a short W is cut into this many, if that is cheap. */
  private static final int LEAST_IN_W = 100;

  private static final int LEAST_ROWS = 10;
  private static final long CHEAP_BYTES = 2 << 20;
  private static final int MOST_IN_A_QUEUE = 320;

  /** Steps grow longer so that all checkpoints take about this much, however large W is. */
  private static final long MOST_BYTES = 24 << 20;

  private final Arithmetic arithmetic;
  private final int sourceRows;
  private final int cols;
  private final int symbolRows;
  private final int stepSymbols;
  private final int[] queues;
  private final int[] heads;

  public Checkpoints(Schedule schedule, Arithmetic arithmetic, int cols) {
    this.arithmetic = arithmetic;
    this.sourceRows = schedule.rows();
    this.cols = cols;
    symbolRows = schedule.symbolRows();
    queues = IntStream.range(0, schedule.edges()).map(schedule::queueSymbols).toArray();
    heads = nodes().map(schedule::headSymbols).toArray();
    int longest = schedule.longestQueueRows();
    int fine = Math.max(Math.max(LEAST_ROWS, sourceRows / LEAST_IN_W), rowsWithin(CHEAP_BYTES));
    int least = Math.max(Math.min(USUAL_ROWS, fine), longest / MOST_IN_A_QUEUE);
    int step = Math.max(least, Math.min(longest, rowsWithin(MOST_BYTES)));
    stepSymbols = (step + symbolRows - 1) / symbolRows;
  }

  /** The step at which the checkpoints of all nodes take about this much. */
  private int rowsWithin(long bytes) {
    long count = Math.max(1, bytes / Math.max(1, RowCheck.prefixBytes(arithmetic, cols)));
    return (int) Math.min(Integer.MAX_VALUE, nodes().mapToLong(this::queueRows).sum() / count);
  }

  public int edges() {
    return queues.length;
  }

  public IntStream nodes() {
    return IntStream.range(0, queues.length);
  }

  public int stepSymbols() {
    return stepSymbols;
  }

  public int stepRows() {
    return stepSymbols * symbolRows;
  }

  public int queueSymbols(int node) {
    return queues[node];
  }

  public int queueRows(int node) {
    return queues[node] * symbolRows;
  }

  /** See {@link Schedule#headSymbols}. */
  public int headSymbols(int node) {
    return heads[node];
  }

  /** The node's first checkpoint that has this many symbols before it, or else its last. */
  public int roundUp(int node, int symbols) {
    long steps = ((long) symbols + stepSymbols - 1) / stepSymbols;
    return (int) Math.min(steps * stepSymbols, symbols <= heads[node] ? heads[node] : queues[node]);
  }

  /** The node's checkpoints in order, each as the number of rows before it. */
  public int[] rows(int node) {
    return IntStream.iterate(0, at -> at < queues[node], at -> roundUp(node, at + 1))
        .map(at -> roundUp(node, at + 1) * symbolRows)
        .toArray();
  }

  /** The heap that the checks of the answer and of all queues take. */
  public long checkBytes() {
    return RowCheck.bytes(arithmetic, sourceRows, cols, 1)
        + nodes()
            .mapToLong(node -> RowCheck.bytes(arithmetic, queueRows(node), cols, rows(node).length))
            .sum();
  }
}
