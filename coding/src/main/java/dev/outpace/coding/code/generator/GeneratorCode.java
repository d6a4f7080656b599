package dev.outpace.coding.code.generator;

import dev.outpace.coding.code.inactivation.SparseCode;
import dev.outpace.coding.matrix.Arithmetic;

/** The encoder and decoder of a {@link GeneratorSpec}. */
public final class GeneratorCode extends SparseCode {
  GeneratorCode(GeneratorSpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic, spec.generator().structure().graph);
  }
}
