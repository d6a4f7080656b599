package dev.outpace.runtime.wire;

import com.google.common.primitives.Doubles;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ScalingSpec;

/** A model's number format on the wire and on disk. */
public final class Scalings {
  private Scalings() {}

  public static ScalingSpec pack(Scaling scaling) {
    return ScalingSpec.newBuilder()
        .setMaxRowSum(scaling.maxRowSum())
        .setMaxRowNorm(scaling.maxRowNorm())
        .addAllRowScales(Doubles.asList(scaling.rowScales()))
        .build();
  }

  public static Scaling unpack(Manifest manifest) {
    ModelSpec spec = manifest.getSpec();
    ScalingSpec scaling = manifest.getScaling();
    return new Scaling(
        Field.parse(spec.getField()),
        spec.getDesign().getRows(),
        spec.getCols(),
        scaling.getMaxRowSum(),
        scaling.getMaxRowNorm(),
        Doubles.toArray(scaling.getRowScalesList()));
  }
}
