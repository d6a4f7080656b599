package dev.outpace.benchmarks;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Decodes the [1875, 625] code, which holds 10,000 rows, as fec.c does with libfec. The columns
 * share their erasures, and each has errors at places of its own. Calls take turns over several
 * random patterns, and each call plans anew.
 */
@SuppressWarnings("NullAway.Init")
public class ReedSolomonBenchmark extends Defaults {
  private static final int LENGTH = 1875;
  private static final int DIMENSION = 625;
  private static final int PATTERNS = 15;

  @Param public ReedSolomonDecoder decoder;

  @Param({"BINARY", "PRIME"})
  public Arithmetic arithmetic;

  /** The wrong symbols in each column. Each takes the place of two of the 1250 erasures. */
  @Param({"0", "10", "312"})
  public int errors;

  @Param("10")
  public int users;

  private final int[][] symbols = new int[PATTERNS][];
  private final Matrix[] products = new Matrix[PATTERNS];
  private Code code;
  private int turn;

  @Setup
  public void encode() {
    SplittableRandom random = new SplittableRandom(1);
    ReedSolomonSpec spec = new ReedSolomonSpec(DIMENSION, LENGTH, decoder);
    code = spec.build(arithmetic);
    Matrix source = arithmetic.random(DIMENSION * spec.symbolRows(), users, random);
    for (turn = 0; turn < PATTERNS; turn++) {
      symbols[turn] = sample(LENGTH, DIMENSION + 2 * errors, random);
      products[turn] = code.encode(source, symbols[turn]);
      for (int col = 0; col < users; col++) {
        for (int place : sample(symbols[turn].length, errors, random)) {
          int row = place * spec.symbolRows();
          products[turn].set(row, col, products[turn].get(row, col) == 0 ? 1 : 0);
        }
      }
      Matrix answer = code.plan(symbols[turn]).orElseThrow().apply(products[turn]);
      require(answer.equals(source), "the answer is wrong");
    }
  }

  /** From symbol numbers and products to the answer, with nothing planned beforehand. */
  @Benchmark
  public Matrix decode() {
    turn = (turn + 1) % PATTERNS;
    return code.plan(symbols[turn]).orElseThrow().apply(products[turn]);
  }

  private static int[] sample(int bound, int count, SplittableRandom random) {
    return random.ints(0, bound).distinct().limit(count).toArray();
  }
}
