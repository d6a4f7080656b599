package dev.outpace.benchmarks;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Decodes 10,000 rows from what the stopping rule waits for. The five nodes straggle in turn. */
@SuppressWarnings("NullAway.Init")
public class AccumulateBenchmark extends Defaults {
  private static final int ROWS = 10_000;
  private static final int EDGES = 5;

  /** The source rows that the straggler holds back, of its 2000. */
  @Param({"0", "200", "2000"})
  public int missing;

  @Param("10")
  public int users;

  private final int[][] symbols = new int[EDGES][];
  private final Matrix[] products = new Matrix[EDGES];
  private final Code code = new AccumulateSpec(ROWS, 2 * ROWS, 0).build(Arithmetic.PRIME);
  private int turn;

  @Setup
  public void encode() {
    Matrix source = Arithmetic.PRIME.random(ROWS, users, new SplittableRandom(1));
    int spare =
        missing == 0 ? 0 : AccumulateSpec.MARGIN + missing * AccumulateSpec.OVERHEAD_PERCENT / 100;
    for (int i = 0; i < EDGES; i++) {
      int straggler = i;
      symbols[i] =
          IntStream.range(0, 2 * ROWS)
              .filter(symbol -> symbol % EDGES != straggler || symbol < ROWS - EDGES * missing)
              .limit(ROWS + spare)
              .toArray();
      products[i] = code.encode(source, symbols[i]).transpose();
      turn = i - 1;
      require(decode().equals(source.transpose()), "the answer is wrong");
    }
  }

  /** From symbol numbers and products to the answer, with nothing planned beforehand. */
  @Benchmark
  public Matrix decode() {
    turn = (turn + 1) % EDGES;
    return code.plan(symbols[turn]).orElseThrow().applyTransposed(products[turn]);
  }
}
