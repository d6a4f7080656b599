package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Map;

/**
 * Many short systematic Reed-Solomon codes side by side. A symbol is a block that holds one element
 * of GF(2^8) from each partition, so all partitions share one erasure pattern. Over GF(p) each row
 * of a block is a partition.
 *
 * @param symbolRows the rows in a block, a multiple of 8
 */
public record BlocksSpec(int sourceSymbols, int symbols, int symbolRows) implements CodeSpec {
  public static final String KIND = "reed-solomon-blocks";
  public static final int MAX_SYMBOLS = 255;

  public BlocksSpec {
    CodeSpec.checkLength(sourceSymbols, symbols, MAX_SYMBOLS);
    if (symbolRows < 8 || symbolRows % 8 != 0 || symbolRows > MAX_ROWS / symbols) {
      throw new BadInputException(
          "A block cannot have %d rows; give a multiple of 8 from 8 to %d."
              .formatted(symbolRows, MAX_ROWS / symbols));
    }
  }

  public static BlocksSpec read(Part part) {
    return new BlocksSpec(
        part.intValue("source-symbols"), part.intValue("symbols"), part.intValue("symbol-rows"));
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("source-symbols", sourceSymbols)
        .withInteger("symbols", symbols)
        .withInteger("symbol-rows", symbolRows);
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    return new ReedSolomonCode(this, arithmetic);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    int codewords = arithmetic == Arithmetic.BINARY ? symbolRows / 8 : symbolRows;
    return new DecodingCost() {
      @Override
      public Style style() {
        return Style.BLOCKS;
      }

      /** Each erased source symbol is a combination of k others. */
      @Override
      public Operations counted(Received given) {
        double filling = 2.0 * given.erasedSource() * sourceSymbols;
        return new Operations(filling, codewords * filling);
      }

      /** On a real clock, moving the symbols outweighs a short code's arithmetic. */
      @Override
      public Operations built(Received given) {
        Operations counted = counted(given);
        return new Operations(
            counted.plan(),
            counted.column() + (double) COPY_OPERATIONS * sourceSymbols * codewords);
      }
    };
  }

  /** As many source symbols may be erased as there are parity symbols. */
  @Override
  public DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    double factors = (double) Math.min(sourceSymbols, symbols - sourceSymbols) * sourceSymbols;
    double symbolBytes = (double) arithmetic.byteSize(symbolRows, vectors);
    // The product goes through strips of under a megabyte.
    double stripBytes = Math.min(4 << 20, 16.0 * symbols * (symbolBytes + 64));
    return DecodingEffort.ofCopying(this, arithmetic, received, vectors)
        .plus(20 * factors, factors * symbolBytes / 8, 32 * factors + stripBytes);
  }

  @Override
  public boolean systematic() {
    return true;
  }

  @Override
  public boolean mds() {
    return true;
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("block-rows", symbolRows);
  }
}
