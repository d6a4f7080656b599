package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.stream.IntStream;

/** Many short Reed-Solomon codes that share one erasure pattern, with irregular repetition. */
final class BlockDiagonalIr implements Scheme {
  private static final SchemeParameter<Integer> BLOCK_ROWS =
      new SchemeParameter<>(
          "block-rows",
          "block",
          Values.count("N", "a multiple of 8 from 8 up"),
          "The rows in a block of bd-ir, a multiple of 8 (default: the planner's choice).");

  /** Into how many blocks to try cutting W. */
  private static final int[] BLOCK_COUNTS = {1, 5, 10, 15, 20, 25, 30, 40, 50, 65, 85, 125, 200};

  private static final int BLOCKS_IN_SHARE = 4;

  /** More would leave too few of a code's 255 blocks for parity. */
  private static final int MOST_BLOCKS_DEMANDED = 65;

  /** The rows in one element of GF(2^8). */
  private static final int UNIT = 8;

  @Override
  public String name() {
    return "bd-ir";
  }

  @Override
  public String summary() {
    return "Many short Reed-Solomon codes and copies, with partial results.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(OUTER_RATE, INNER_RATE, MIN_PRODUCTS, BLOCK_ROWS);
  }

  @Override
  public boolean insistsOnCode() {
    return true;
  }

  /** Each parity block is a combination of all the blocks of W. */
  @Override
  public double encodingPasses(Schedule schedule) {
    return schedule.symbols() - schedule.sourceSymbols();
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    Integer asked = problem.request().get(BLOCK_ROWS);
    IntStream sizes =
        asked == null
            ? blockCounts(problem).map(count -> blockRows(problem, count)).distinct()
            : IntStream.of(checked(problem, asked));
    return new CyclicDesigns(problem)
        .codedOrRepetition(
            sizes.mapToObj(rows -> family(problem, rows)).toList(),
            problem.edges() > BlocksSpec.MAX_SYMBOLS
                ? "a code of at most 255 blocks cannot give one to each node"
                : "the storage has no room for coded blocks");
  }

  /**
   * At full speed the coordinator deals out a lagging node's work in blocks, and sees who lags by
   * the blocks that arrive. Where a share is long enough for that to pay, it needs several of them.
   */
  private static IntStream blockCounts(DesignProblem problem) {
    Setting setting = problem.setting();
    boolean dealt =
        !setting.hardware().paced()
            && setting.rows() * setting.productNanos() / setting.edges() >= CostBasis.CHUNK_NANOS;
    int fewest = dealt ? Math.min(BLOCKS_IN_SHARE * setting.edges(), MOST_BLOCKS_DEMANDED) : 1;
    return IntStream.of(BLOCK_COUNTS).filter(count -> count >= fewest);
  }

  /** No block is larger than the largest node's storage. */
  private static int blockRows(DesignProblem problem, int count) {
    return DesignProblem.roundUp(
        DesignProblem.divideUp(problem.rows(), Math.max(count, problem.nodes().fewestHolders())),
        UNIT);
  }

  private static int checked(DesignProblem problem, int asked) {
    int length = BlocksSpec.MAX_SYMBOLS / problem.edges() * problem.edges();
    Double outer = problem.request().get(OUTER_RATE);
    int mostBlocks =
        outer == null ? length - 1 : Math.min(length - 1, (int) (length * outer + 0.01));
    int largest = blockRows(problem, 1);
    int smallest = blockRows(problem, mostBlocks);
    while (smallest < largest && problem.sourceSymbols(smallest) > mostBlocks) {
      smallest += UNIT;
    }
    long whole = Math.round((double) asked / UNIT) * UNIT;
    int nearest = (int) Math.max(smallest, Math.min(largest, whole));
    if (nearest != asked) {
      String cause =
          whole > largest
              ? "is more than a node stores"
              : whole < smallest && smallest > UNIT
                  ? "makes a code of more than 255 blocks"
                  : "is not a multiple of 8";
      throw problem.refusal("--block-rows " + asked + " " + cause, "--block-rows " + nearest);
    }
    return asked;
  }

  private static Family family(DesignProblem problem, int blockRows) {
    int source = problem.sourceSymbols(blockRows);
    int longest = Math.min(BlocksSpec.MAX_SYMBOLS, CodeSpec.MAX_ROWS / blockRows);
    return new Family(
        source,
        blockRows,
        source,
        longest,
        longest,
        true,
        symbols -> new BlocksSpec(source, symbols, blockRows));
  }
}
