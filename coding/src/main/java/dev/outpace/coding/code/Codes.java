package dev.outpace.coding.code;

import dev.outpace.coding.Registry;
import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;

/** The kinds of code that a stored model may name. */
public final class Codes {
  public static final Registry<CodeSpec> KINDS =
      new Registry<CodeSpec>("code")
          .register(IdentitySpec.KIND, IdentitySpec::read)
          .register(LtSpec.KIND, LtSpec::read)
          .register(AccumulateSpec.KIND, AccumulateSpec::read)
          .register(ReedSolomonSpec.KIND, ReedSolomonSpec::read)
          .register(BlocksSpec.KIND, BlocksSpec::read)
          .register(GeneratorSpec.KIND, GeneratorSpec::read);

  private Codes() {}
}
