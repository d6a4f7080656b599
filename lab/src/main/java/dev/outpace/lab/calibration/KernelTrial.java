package dev.outpace.lab.calibration;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.runtime.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A random shard and batch, multiplied as an edge node multiplies them. */
final class KernelTrial {
  private static final Duration SPAN = Duration.ofSeconds(1);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Field field;
  private final int rows;
  private final int cols;
  private final Matrix batch;

  KernelTrial(Field field, int rows, int cols, int users) {
    Limits.checkModelSize(field.arithmetic(), rows, cols);
    this.field = field;
    this.rows = rows;
    this.cols = cols;
    requireRoom(users);
    this.batch = randomBatch(users);
  }

  /** The vectors that the kernel sees: one for each user, or more where products could overflow. */
  int lanes() {
    return batch.rows();
  }

  /** The warm median for preparing the batch and multiplying all the rows. */
  double medianNanos(WarmTimer timer) {
    Arithmetic arithmetic = field.arithmetic();
    Shard shard = Kernel.best().newShard(arithmetic, rows, cols);
    int stripRows = Math.min(rows, Limits.stripRows(arithmetic, cols));
    // Coded rows are uniform whatever W holds, and their values do not change the time.
    Matrix strip = arithmetic.random(stripRows, cols, random);
    for (int row = 0; row < rows; row += stripRows) {
      shard.put(row, strip.rowRange(0, Math.min(stripRows, rows - row)));
    }
    double nanos = timer.medianNanos(() -> shard.begin(batch).rows(0, rows), SPAN);
    if (!shard.begin(batch).rows(0, stripRows).equals(batch.timesTransposed(strip))) {
      throw new IllegalStateException(
          "The kernel %s gave a wrong product; do not run an edge node on this machine and JVM."
              .formatted(Kernel.best().name()));
    }
    return nanos;
  }

  private void requireRoom(int users) {
    Arithmetic arithmetic = field.arithmetic();
    long batchBytes = arithmetic.byteSize(users, Math.max(rows, cols));
    if (batchBytes > Limits.BATCH_BYTES) {
      throw new BadInputException(
          "The vectors or products of %d users take more than the %d MiB of a batch; give fewer --users."
              .formatted(users, Limits.BATCH_BYTES >> 20));
    }
    // A shard's padding at most doubles it, and the kernel spreads a batch over doubles.
    long shardBytes = arithmetic.byteSize(Math.min(2L * rows, rows + 512L), cols);
    long needed = shardBytes + 8 * batchBytes + 100L * cols;
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap - heap / 5) {
      throw new BadInputException(
          "This trial needs about %d MiB, too much for a heap of %d MiB; give fewer --rows, or a larger -Xmx in OUTPACE_EDGE_JAVA_OPTS."
              .formatted(needed >> 20, heap >> 20));
    }
  }

  private Matrix randomBatch(int users) {
    RowQuantizer quantizer = new RowQuantizer(field, 1, cols);
    quantizer.put(0, randomVector(), field.arithmetic().zeros(1, cols), 0);
    Scaling scaling = quantizer.finish();
    List<Matrix> vectors = new ArrayList<>();
    for (int user = 0; user < users; user++) {
      vectors.add(scaling.split(randomVector(), "a random vector").matrix());
    }
    Matrix lanes = field.arithmetic().zeros(vectors.stream().mapToInt(Matrix::rows).sum(), cols);
    int next = 0;
    for (Matrix vector : vectors) {
      lanes.copyRows(next, vector, 0, vector.rows());
      next += vector.rows();
    }
    return lanes;
  }

  private double[] randomVector() {
    double[] values = new double[cols];
    for (int col = 0; col < cols; col++) {
      values[col] =
          switch (field) {
            case GF2 -> random.nextInt(2);
            case INT -> random.nextInt(-127, 128);
            case REAL -> random.nextGaussian();
          };
    }
    return values;
  }
}
