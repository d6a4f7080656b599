package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import java.io.IOException;
import java.util.function.IntConsumer;

/** Streams W to the coordinator a strip at a time, so that it is never held whole. */
final class Upload implements MatrixSource.RowVisitor {
  private final WatchedCall<LoadPart, LoadReply> call;
  private final MatrixSource w;
  private final ModelSpec spec;
  private final RowQuantizer quantizer;
  private final IntConsumer rowsDone;
  private final Matrix strip;

  Upload(
      WatchedCall<LoadPart, LoadReply> call, MatrixSource w, ModelSpec spec, IntConsumer rowsDone) {
    this.call = call;
    this.w = w;
    this.rowsDone = rowsDone;
    this.spec = spec;
    this.quantizer = Scalings.quantizer(spec);
    Arithmetic arithmetic = Scalings.quantization(spec).arithmetic();
    int rows = Math.max(1, Limits.stripRows(arithmetic, w.cols()) / quantizer.planes());
    this.strip = arithmetic.zeros(Math.min(w.rows(), rows) * quantizer.planes(), w.cols());
  }

  /** Returns once the model is durable and served. */
  RemoteModel run() throws IOException {
    Manifest.Builder manifest = Manifest.newBuilder().setSpec(spec);
    call.write(LoadPart.newBuilder().setSpec(spec).build());
    w.read(this);
    manifest.setScaling(Scalings.pack(quantizer.finish()));
    call.write(LoadPart.newBuilder().setScaling(manifest.getScaling()).build());
    LoadReply loaded = call.finish();
    manifest.getSpecBuilder().setVersion(loaded.getVersion());
    return new RemoteModel(
        loaded.getDescription().toBuilder().setManifest(manifest).build(), loaded.getSummary());
  }

  @Override
  public boolean visit(int row, double[] values) {
    int at = row * quantizer.planes() % strip.rows();
    quantizer.put(row, values, strip, at);
    int filled = at + quantizer.planes();
    if (filled == strip.rows() || row == w.rows() - 1) {
      call.write(LoadPart.newBuilder().setRows(Matrices.pack(strip.rowRange(0, filled))).build());
      rowsDone.accept(row + 1);
    }
    return true;
  }
}
