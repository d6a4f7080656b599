package dev.outpace.coding.plan;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Many short Reed-Solomon codes that share one erasure pattern, with irregular repetition. */
final class BlockDiagonalIr implements Scheme {
  /** Into how many blocks to try cutting W. */
  private static final int[] BLOCK_COUNTS = {1, 5, 10, 15, 20, 25, 30, 40, 50, 65, 85, 125, 200};

  /** The rows in one element of GF(2^8). */
  private static final int UNIT = 8;

  @Override
  public String name() {
    return "bd-ir";
  }

  @Override
  public Set<Knob> knobs() {
    return Set.of(Knob.OUTER_RATE, Knob.INNER_RATE, Knob.MIN_PRODUCTS, Knob.BLOCK_ROWS);
  }

  @Override
  public boolean insistsOnCode() {
    return true;
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    Integer asked = brief.request().blockRows();
    IntStream sizes =
        asked == null
            ? IntStream.of(BLOCK_COUNTS).map(count -> blockRows(brief, count)).distinct()
            : IntStream.of(checked(brief, asked));
    return new CyclicDesigns(brief)
        .codedOrRepetition(
            sizes.mapToObj(rows -> family(brief, rows)).toList(),
            brief.edges() > BlocksSpec.MAX_SYMBOLS
                ? "a code of at most 255 blocks cannot give one to each node"
                : "the storage has no room for coded blocks");
  }

  /** No block is larger than a node's storage. */
  private static int blockRows(DesignProblem brief, int count) {
    return DesignProblem.roundUp(
        DesignProblem.divideUp(brief.rows(), Math.max(count, brief.fewestHolders())), UNIT);
  }

  private static int checked(DesignProblem brief, int asked) {
    int length = BlocksSpec.MAX_SYMBOLS / brief.edges() * brief.edges();
    Double outer = brief.request().outerRate();
    int mostBlocks =
        outer == null ? length - 1 : Math.min(length - 1, (int) (length * outer + 0.01));
    int largest = blockRows(brief, 1);
    int smallest = blockRows(brief, mostBlocks);
    while (smallest < largest && brief.sourceSymbols(smallest) > mostBlocks) {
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
      throw brief.refusal("--block-rows " + asked + " " + cause, "--block-rows " + nearest);
    }
    return asked;
  }

  private static Family family(DesignProblem brief, int blockRows) {
    int source = brief.sourceSymbols(blockRows);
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
