package dev.outpace.benchmarks;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.lt.LtTuning;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Decodes 10,000 rows. Calls take turns over several random erasure patterns, so that neither a
 * lucky one nor the branch predictor flatters the result.
 */
@SuppressWarnings("NullAway.Init")
public class DecoderBenchmark extends Defaults {
  private static final int ROWS = 10_000;
  private static final int PATTERNS = 15;

  /** A code of rate 1/3, and what has arrived of it. */
  public enum Arrival {
    /** 12,000 products, the paper's rule. */
    LT_OVERHEAD,
    /** The fewest products, in their order of arrival, that have full rank. */
    LT_FIRST_DECODABLE,
    /** 50 of 150 blocks of 200 rows. */
    BLOCKS,
    /** [1875, 625] with 1250 erasures, which leaves no symbol to check the others. */
    REED_SOLOMON,
    /** 645 symbols, one of them wrong, for Berlekamp-Massey to find. */
    REED_SOLOMON_WITH_ERROR
  }

  @Param public Arrival arrival;

  @Param({"BINARY", "PRIME"})
  public Arithmetic arithmetic;

  @Param("10")
  public int users;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pattern(int[] symbols, Matrix products, DecodingPlan plan) {}

  private final Pattern[] patterns = new Pattern[PATTERNS];
  private Code code;
  private int turn;

  @Setup
  public void encode() {
    SplittableRandom random = new SplittableRandom(1);
    CodeSpec spec = spec();
    code = spec.build(arithmetic);
    Matrix source = arithmetic.random(ROWS, users, random);
    for (int i = 0; i < PATTERNS; i++) {
      int[] order = random.ints(0, spec.symbols()).distinct().limit(mostSymbols()).toArray();
      int[] symbols = arrival == Arrival.LT_FIRST_DECODABLE ? shortestDecodable(order) : order;
      Matrix products = code.encode(source, symbols);
      if (arrival == Arrival.REED_SOLOMON_WITH_ERROR) {
        products.set(0, 0, products.get(0, 0) == 0 ? 1 : 0);
      }
      patterns[i] = new Pattern(symbols, products, code.plan(symbols).orElseThrow());
      require(patterns[i].plan().apply(products).equals(source), "the answer is wrong");
    }
  }

  /** From symbol numbers and products to the answer, with nothing planned beforehand. */
  @Benchmark
  public Matrix decode() {
    Pattern pattern = next();
    return code.plan(pattern.symbols()).orElseThrow().apply(pattern.products());
  }

  /** What remains when the plan was made while products were arriving. */
  @Benchmark
  public Matrix apply() {
    Pattern pattern = next();
    return pattern.plan().apply(pattern.products());
  }

  private Pattern next() {
    turn = (turn + 1) % PATTERNS;
    return patterns[turn];
  }

  private CodeSpec spec() {
    return switch (arrival) {
      case LT_OVERHEAD, LT_FIRST_DECODABLE ->
          LtTuning.choose(ROWS, LtTuning.defaultOverhead(ROWS), 2)
              .orElseThrow()
              .code(ROWS, 3 * ROWS, 1);
      case BLOCKS -> new BlocksSpec(50, 150, 200);
      case REED_SOLOMON, REED_SOLOMON_WITH_ERROR -> new ReedSolomonSpec(625, 1875);
    };
  }

  private int mostSymbols() {
    return switch (arrival) {
      case LT_OVERHEAD, LT_FIRST_DECODABLE -> 12_000;
      case BLOCKS -> 50;
      case REED_SOLOMON -> 625;
      case REED_SOLOMON_WITH_ERROR -> 645;
    };
  }

  private int[] shortestDecodable(int[] order) {
    int tooFew = ROWS - 1;
    int enough = order.length;
    while (enough - tooFew > 1) {
      int middle = (tooFew + enough) / 2;
      if (code.plan(Arrays.copyOf(order, middle)).isPresent()) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return Arrays.copyOf(order, enough);
  }
}
