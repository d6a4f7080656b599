package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;

/** Builds codes from their parameters. */
public final class Codes {
  private Codes() {}

  /** Precomputes all that depends on the code alone, so call it once for a model and keep it. */
  public static Code of(CodeSpec spec, Arithmetic arithmetic) {
    if (spec instanceof CodeSpec.Lt lt) {
      return new LtCode(lt, arithmetic);
    }
    if (spec instanceof CodeSpec.ReedSolomon) {
      return new ReedSolomonCode(spec, arithmetic, BinaryField.GF65536, /* correctsErrors= */ true);
    }
    if (spec instanceof CodeSpec.Blocks) {
      return new ReedSolomonCode(spec, arithmetic, BinaryField.GF256, /* correctsErrors= */ false);
    }
    return new IdentityCode((CodeSpec.Identity) spec, arithmetic);
  }
}
