package dev.outpace.system.simulation;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.Codes;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * A toy code that the product has never heard of: the k blocks of W, and their sum. Any k of the k
 * + 1 decode. This class and its one registration are all that a new code takes.
 */
record ParityCode(int sourceSymbols, int symbolRows) implements CodeSpec {
  static {
    Codes.KINDS.register(
        "parity", part -> new ParityCode(part.intValue("blocks"), part.intValue("rows")));
  }

  @Override
  public Part store() {
    return Part.of("parity").withInteger("blocks", sourceSymbols).withInteger("rows", symbolRows);
  }

  @Override
  public int symbols() {
    return sourceSymbols + 1;
  }

  @Override
  public boolean mds() {
    return true;
  }

  /** A missing block is the sum less the others: one operation for each row received. */
  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    Operations operations = new Operations(0, (double) sourceSymbols * symbolRows);
    return DecodingCost.fixed(DecodingCost.Style.SPARSE, operations, operations);
  }

  @Override
  public Code build(Arithmetic field) {
    return new CheckedCode(this, field) {
      @Override
      protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
        for (int i = 0; i < symbols.length; i++) {
          for (int row = 0; row < source.rows(); row++) {
            if (symbols[i] == sourceSymbols || symbols[i] == row / symbolRows) {
              coded.addRow(i * symbolRows + row % symbolRows, source, row);
            }
          }
        }
      }

      @Override
      protected DecodingPlan planFor(int[] symbols) {
        int[] used = Arrays.copyOf(symbols, sourceSymbols);
        long operations = (long) sourceSymbols * symbolRows;
        return planOf("parity", symbols.length, rows -> decode(rows, used), 0, operations);
      }
    };
  }

  private Matrix decode(Matrix received, int[] used) {
    // The numbers 0 to k add up to k (k + 1) / 2, so what the sum lacks is the one that is absent.
    int absent = sourceSymbols * (sourceSymbols + 1) / 2 - Arrays.stream(used).sum();
    Matrix source = received.arithmetic().zeros(sourceSymbols * symbolRows, received.cols());
    for (int row = 0; row < source.rows(); row++) {
      int symbol = used[row / symbolRows];
      int inAbsent = absent * symbolRows + row % symbolRows;
      if (symbol == sourceSymbols) {
        source.addRow(inAbsent, received, row);
      } else {
        source.addRow(symbol * symbolRows + row % symbolRows, received, row);
        if (absent < sourceSymbols) {
          source.subtractRow(inAbsent, received, row);
        }
      }
    }
    return source;
  }
}
