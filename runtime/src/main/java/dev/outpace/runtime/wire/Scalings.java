package dev.outpace.runtime.wire;

import com.google.common.primitives.Doubles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.RowSizes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ScalingSpec;

/** A model's number format on the wire and on disk. */
public final class Scalings {
  private Scalings() {}

  public static ScalingSpec pack(Scaling scaling) {
    RowSizes sizes = scaling.sizes();
    return ScalingSpec.newBuilder()
        .setMaxRowSum(sizes.maxSum())
        .setMaxRowNorm(sizes.maxNorm())
        .setUsualRowLength(sizes.usualLength())
        .setUsualRowError(sizes.usualError())
        .addAllRowScales(Doubles.asList(scaling.rowScales()))
        .build();
  }

  public static Scaling unpack(Manifest manifest) {
    ModelSpec spec = manifest.getSpec();
    ScalingSpec scaling = manifest.getScaling();
    RowSizes sizes =
        scaling.hasUsualRowLength()
            ? new RowSizes(
                scaling.getMaxRowSum(),
                scaling.getMaxRowNorm(),
                scaling.getUsualRowLength(),
                scaling.getUsualRowError())
            : RowSizes.unmeasured(scaling.getMaxRowSum(), scaling.getMaxRowNorm(), spec.getCols());
    Scaling unpacked =
        new Scaling(
            quantization(spec),
            rows(spec),
            spec.getCols(),
            sizes,
            Doubles.toArray(scaling.getRowScalesList()));
    return Designs.isPrivate(spec.getDesign()) ? unpacked.withFixedLanes() : unpacked;
  }

  public static Quantization quantization(ModelSpec spec) {
    Field field = Field.parse(spec.getField());
    ModelSpec.Precision precision = spec.getPrecision();
    return spec.hasPrecision()
        ? new Quantization(
            field, precision.getTolerance(), precision.getPlanes(), precision.getPlaneBase())
        : Quantization.of(field);
  }

  /** A new quantizer, which makes the stored rows that this spec announces. */
  public static RowQuantizer quantizer(ModelSpec spec) {
    return new RowQuantizer(quantization(spec), rows(spec), spec.getCols());
  }

  /** The rows of W as its user knows it. The design counts every plane of each. */
  public static int rows(ModelSpec spec) {
    int planes = quantization(spec).planes();
    int stored = spec.getDesign().getRows();
    if (stored % planes != 0) {
      throw new BadInputException(
          "A model of %d planes cannot have %d stored rows; load it again from W."
              .formatted(planes, stored));
    }
    return stored / planes;
  }
}
