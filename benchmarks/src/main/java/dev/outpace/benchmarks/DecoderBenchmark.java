package dev.outpace.benchmarks;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.inactivation.Adjacency;
import dev.outpace.coding.code.lt.LtGenerator;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.lt.LtTuning;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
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
    /** A sparse generator with the LT code's degrees, and over GF(p) any entries: 12,000 rows. */
    GENERATOR_OVERHEAD,
    /** The same generator, from the fewest products that have full rank. */
    GENERATOR_FIRST_DECODABLE,
    /** A random generator of 150 x 50 with blocks of 200 rows, from the fewest that suffice. */
    GENERATOR_DENSE,
    /** 50 of 150 blocks of 200 rows. */
    BLOCKS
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
      int[] symbols = stopsAtFullRank() ? shortestDecodable(order, spec) : order;
      Matrix products = code.encode(source, symbols);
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
      case LT_OVERHEAD, LT_FIRST_DECODABLE -> lt(1);
      case GENERATOR_OVERHEAD, GENERATOR_FIRST_DECODABLE -> new GeneratorSpec(sparse(), 1);
      case GENERATOR_DENSE -> new GeneratorSpec(dense(), 200);
      case BLOCKS -> new BlocksSpec(50, 150, 200);
    };
  }

  private static LtSpec lt(long seed) {
    return LtTuning.choose(ROWS, LtTuning.defaultOverhead(ROWS), 2)
        .orElseThrow()
        .code(ROWS, 3 * ROWS, seed);
  }

  private Generator sparse() {
    Adjacency lists = LtGenerator.neighbours(lt(2));
    SplittableRandom random = new SplittableRandom(2);
    Generator.Builder builder = Generator.builder(ROWS);
    for (int row = 0; row < 3 * ROWS; row++) {
      for (int at = lists.starts[row]; at < lists.starts[row + 1]; at++) {
        builder.add(lists.items[at], random.nextInt(1, arithmetic.order()));
      }
      builder.endRow();
    }
    return builder.build();
  }

  private Generator dense() {
    SplittableRandom random = new SplittableRandom(2);
    int[][] rows = new int[150][];
    Arrays.setAll(rows, row -> random.ints(50, 0, arithmetic.order()).toArray());
    return Generator.of(rows);
  }

  private int mostSymbols() {
    return switch (arrival) {
      case GENERATOR_DENSE -> 100;
      case BLOCKS -> 50;
      default -> 12_000;
    };
  }

  private boolean stopsAtFullRank() {
    return arrival != Arrival.LT_OVERHEAD && arrival != Arrival.GENERATOR_OVERHEAD;
  }

  private int[] shortestDecodable(int[] order, CodeSpec spec) {
    int tooFew = spec.sourceSymbols() - 1;
    int enough = order.length;
    while (enough - tooFew > 1) {
      int middle = (tooFew + enough) / 2;
      if (code.decodable(Arrays.copyOf(order, middle))) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return Arrays.copyOf(order, enough);
  }
}
