package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * The MDS code of Section V, with one row to a symbol in any field. Over GF(2) none exists, so it
 * serves only to reproduce the paper's figures.
 */
public record AssumedMdsSpec(int sourceSymbols, int symbols) implements CodeSpec {
  public AssumedMdsSpec {
    CodeSpec.checkLength(sourceSymbols, symbols, MAX_ROWS);
  }

  @Override
  public Part store() {
    return Part.of("assumed-mds");
  }

  @Override
  public int symbolRows() {
    return 1;
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    throw new IllegalStateException("the assumed MDS code exists in the latency model alone");
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return new LongCodeCost(this, arithmetic, /* interpolates= */ false);
  }

  @Override
  public boolean mds() {
    return true;
  }

  @Override
  public boolean buildable() {
    return false;
  }
}
