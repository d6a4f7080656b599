package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One version of a model, with all that serving it takes, which does not include W. Immutable. */
public final class Model {
  /** A node may pause only where a check ends, and each check takes the memory of 48 rows. */
  private static final int LEAST_STEP_ROWS = 100;

  private static final int MOST_STEPS = 320;

  public final Design design;
  public final Arithmetic arithmetic;
  public final Decoder decoder;
  public final StoppingSet stoppingSet;
  private final int[] queueRows;
  public final int stepRows;

  private final int[] headRows;

  public final List<RowCheck> queueChecks = new ArrayList<>();
  public final RowCheck answerCheck;
  private final Manifest manifest;
  private final Scaling scaling;

  /** Encodes W once, to work out the secret checks. This is slow, so keep it off the loop. */
  public Model(Manifest manifest, Matrix w, RandomGenerator secret) {
    this.manifest = manifest;
    scaling = Scalings.unpack(manifest);
    design = Designs.unpack(manifest.getSpec().getDesign());
    arithmetic = w.arithmetic();
    decoder = new Decoder(design, arithmetic);
    stoppingSet = StoppingSet.of(design);
    queueRows = IntStream.range(0, design.edges()).map(design::queueRows).toArray();
    int symbolRows = design.code().symbolRows();
    int step = Math.max(LEAST_STEP_ROWS, design.longestQueueRows() / MOST_STEPS);
    stepRows = (step + symbolRows - 1) / symbolRows * symbolRows;
    headRows =
        IntStream.range(0, design.edges())
            .map(node -> design.schedule().headSymbols(node) * symbolRows)
            .toArray();
    answerCheck = new RowCheck(arithmetic, w.rows(), secret);
    answerCheck.add(w);
    for (int node = 0; node < design.edges(); node++) {
      queueChecks.add(check(queue(w, node), queueRows[node], headRows[node], secret));
    }
  }

  private RowCheck check(QueueEncoder queue, int queueRows, int headRows, RandomGenerator secret) {
    RowCheck check = new RowCheck(arithmetic, queueRows, secret);
    for (int row = 0; row < queueRows; ) {
      int end = Math.min((row / stepRows + 1) * stepRows, row < headRows ? headRows : queueRows);
      check.add(queue.next(end - row));
      row = end;
    }
    return check;
  }

  /** The coded rows that a node stores. */
  public int queueRows(int node) {
    return queueRows[node];
  }

  /** The rows that a node starts on: all, unless the tail is a hedge. */
  public int headRows(int node) {
    return headRows[node];
  }

  /** The shard of one node, made as it is read. */
  public QueueEncoder queue(Matrix w, int node) {
    return new QueueEncoder(design, decoder.code(), w, node);
  }

  public Manifest manifest() {
    return manifest;
  }

  public String name() {
    return manifest.getSpec().getName();
  }

  public long version() {
    return manifest.getSpec().getVersion();
  }

  public Design design() {
    return design;
  }

  public Scaling scaling() {
    return scaling;
  }

  /** The widest batch whose vectors and products stay within the limits. */
  public int maxVectors() {
    return (int)
        Math.max(
            1,
            Math.min(
                Limits.BATCH_VECTORS, Limits.BATCH_BYTES / Math.max(xBytes(), productBytes())));
  }

  /** What one vector in flight may take of the coordinator's memory, copies included. */
  public long vectorBytes() {
    return 3 * xBytes() + 2 * productBytes();
  }

  private long xBytes() {
    return arithmetic.byteSize(1, scaling.cols());
  }

  private long productBytes() {
    return IntStream.of(queueRows).mapToLong(rows -> arithmetic.byteSize(1, rows)).sum();
  }
}
