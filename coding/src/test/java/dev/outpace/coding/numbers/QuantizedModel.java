package dev.outpace.coding.numbers;

import dev.outpace.coding.matrix.Matrix;

/** A W as a cluster would hold it, multiplied without one. */
final class QuantizedModel {
  final Scaling scaling;
  final Matrix matrix;

  QuantizedModel(Field field, double[]... w) {
    this(Quantization.of(field), w);
  }

  QuantizedModel(Quantization quantization, double[]... w) {
    matrix = quantization.arithmetic().zeros(quantization.storedRows(w.length), w[0].length);
    RowQuantizer quantizer = new RowQuantizer(quantization, w.length, w[0].length);
    for (int row = 0; row < w.length; row++) {
      quantizer.put(row, w[row], matrix, row * quantizer.planes());
    }
    scaling = quantizer.finish();
  }

  static QuantizedModel real(double tolerance, double[]... w) {
    return new QuantizedModel(Quantization.of(Field.REAL, tolerance, w[0].length), w);
  }

  int lanes(double[] x) {
    return scaling.split(x, "x").matrix().rows();
  }

  double[] times(double[] x) {
    Lanes lanes = scaling.split(x, "x");
    return scaling.combine(lanes, lanes.matrix().timesTransposed(matrix));
  }
}
