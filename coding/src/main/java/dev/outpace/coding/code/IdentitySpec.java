package dev.outpace.coding.code;

import dev.outpace.coding.Part;
import dev.outpace.coding.matrix.Arithmetic;

/** No outer code: symbol i is row i. */
public record IdentitySpec(int symbols) implements CodeSpec {
  static final String KIND = "none";

  public IdentitySpec {
    CodeSpec.checkLength(symbols, symbols, MAX_ROWS);
  }

  static IdentitySpec read(Part part) {
    return new IdentitySpec(part.intValue("symbols"));
  }

  @Override
  public Part store() {
    return Part.of(KIND).withInteger("symbols", symbols);
  }

  @Override
  public int sourceSymbols() {
    return symbols;
  }

  @Override
  public int symbolRows() {
    return 1;
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    return new IdentityCode(this, arithmetic);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return DecodingCost.fixed(DecodingCost.Style.SPARSE, Operations.NONE, Operations.NONE);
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
  public boolean needsDecoding() {
    return false;
  }
}
