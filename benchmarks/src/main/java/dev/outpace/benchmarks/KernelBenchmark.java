package dev.outpace.benchmarks;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.Scaling;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** An edge node's work for one batch: preparing the vectors, and multiplying every row. */
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark extends Defaults {
  private static final int CHECKED_ROWS = 600;

  /** The field, and the shard's rows and columns. */
  @Param({"gf2:6000x10000", "int:6000x4096"})
  public String shard;

  @Param({"1", "10", "64", "1024"})
  public int users;

  /** Or plain. */
  @Param("simd")
  public String kernel;

  /** Or source: the rows of W itself, with which a systematic code's queues begin. */
  @Param("coded")
  public String content;

  private final SplittableRandom random = new SplittableRandom(1);
  private Shard loaded;
  private Matrix lastRows;
  private Matrix batch;

  @Setup
  public void load() {
    boolean plain = kernel.equals("plain");
    require(plain || kernel.equals("simd"), "kernel must be simd or plain");
    require(plain || Kernel.fallbackReason().isEmpty(), "no SIMD: " + Kernel.fallbackReason());
    String[] parts = shard.split("[:x]", 3);
    Field field = Field.parse(parts[0]);
    int rows = Integer.parseInt(parts[1]);
    int cols = Integer.parseInt(parts[2]);
    Arithmetic arithmetic = field.arithmetic();
    require(content.equals("coded") || content.equals("source"), "content must be coded or source");
    // Coded rows are uniform, whatever W holds.
    Matrix coded =
        content.equals("coded") ? arithmetic.random(rows, cols, random) : source(field, rows, cols);
    loaded = (plain ? Kernel.plain() : Kernel.best()).newShard(arithmetic, rows, cols);
    loaded.put(0, coded);
    lastRows = coded.rowRange(Math.max(0, rows - CHECKED_ROWS), rows);
    batch = batch(field, cols);
  }

  @Benchmark
  public Matrix multiply() {
    return loaded.begin(batch).rows(0, loaded.rows());
  }

  /** Runs last, so that it checks the compiled code. */
  @TearDown
  public void check() {
    Matrix products = multiply().columnRange(loaded.rows() - lastRows.rows(), loaded.rows());
    require(products.equals(batch.timesTransposed(lastRows)), "the product is wrong");
  }

  private Matrix source(Field field, int rows, int cols) {
    RowQuantizer model = new RowQuantizer(field, rows, cols);
    Matrix w = field.arithmetic().zeros(rows, cols);
    for (int row = 0; row < rows; row++) {
      model.put(row, numbers(field, cols), w, row);
    }
    return w;
  }

  /** The lanes that users would send to a model of bits, int8 or normally distributed numbers. */
  private Matrix batch(Field field, int cols) {
    RowQuantizer model = new RowQuantizer(field, 1, cols);
    model.put(0, numbers(field, cols), field.arithmetic().zeros(1, cols), 0);
    Scaling scaling = model.finish();
    List<Matrix> lanes =
        Stream.generate(() -> scaling.split(numbers(field, cols), "x").matrix())
            .limit(users)
            .toList();
    Matrix stacked = field.arithmetic().zeros(lanes.stream().mapToInt(Matrix::rows).sum(), cols);
    for (int user = 0, row = 0; user < users; row += lanes.get(user++).rows()) {
      stacked.copyRows(row, lanes.get(user), 0, lanes.get(user).rows());
    }
    return stacked;
  }

  private double[] numbers(Field field, int count) {
    return switch (field) {
      case GF2 -> random.ints(count, 0, 2).asDoubleStream().toArray();
      case INT -> random.ints(count, -127, 128).asDoubleStream().toArray();
      case REAL -> DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    };
  }
}
