package dev.outpace.runtime.wire;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ScalingSpec;
import java.util.function.Consumer;

/** Turns the rows of W into the messages of a load, a strip at a time. For one thread. */
public final class LoadParts {
  private final Consumer<LoadPart> send;
  private final RowQuantizer quantizer;
  private final int rows;
  private final Matrix strip;

  /** Sends the spec at once. */
  public LoadParts(ModelSpec spec, Consumer<LoadPart> send) {
    this.send = send;
    this.quantizer = Scalings.quantizer(spec);
    this.rows = Scalings.rows(spec);
    Arithmetic arithmetic = Scalings.quantization(spec).arithmetic();
    int stripRows = Math.max(1, Limits.stripRows(arithmetic, spec.getCols()) / quantizer.planes());
    this.strip = arithmetic.zeros(Math.min(rows, stripRows) * quantizer.planes(), spec.getCols());
    send.accept(LoadPart.newBuilder().setSpec(spec).build());
  }

  /** Takes the next row, and returns whether all rows so far have now been sent. */
  public boolean put(int row, double[] values) {
    int at = row * quantizer.planes() % strip.rows();
    quantizer.put(row, values, strip, at);
    int filled = at + quantizer.planes();
    if (filled < strip.rows() && row < rows - 1) {
      return false;
    }
    Matrix whole = filled == strip.rows() ? strip : strip.rowRange(0, filled);
    send.accept(LoadPart.newBuilder().setRows(Strips.pack(whole)).build());
    return true;
  }

  /** Sends the last message, and returns what it holds. */
  public ScalingSpec finish() {
    ScalingSpec scaling = Scalings.pack(quantizer.finish());
    send.accept(LoadPart.newBuilder().setScaling(scaling).build());
    return scaling;
  }
}
