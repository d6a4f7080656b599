package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.ModelSpec;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.function.IntConsumer;

/** Streams W to the coordinator a strip at a time, so that it is never held whole. */
final class Upload implements MatrixSource.RowVisitor {
  private final BlockingClientCall<LoadPart, LoadReply> call;
  private final MatrixSource w;
  private final RowQuantizer quantizer;
  private final IntConsumer rowsDone;
  private final Matrix strip;
  private boolean accepted = true;

  Upload(
      BlockingClientCall<LoadPart, LoadReply> call,
      MatrixSource w,
      Field field,
      IntConsumer rowsDone) {
    this.call = call;
    this.w = w;
    this.rowsDone = rowsDone;
    this.quantizer = new RowQuantizer(field, w.rows(), w.cols());
    Arithmetic arithmetic = field.arithmetic();
    this.strip =
        arithmetic.zeros(Math.min(w.rows(), Limits.stripRows(arithmetic, w.cols())), w.cols());
  }

  /** Returns once the model is durable and served. */
  void run(ModelSpec spec) throws IOException {
    if (write(LoadPart.newBuilder().setSpec(spec))) {
      w.read(this);
    }
    if (accepted && write(LoadPart.newBuilder().setScaling(Scalings.pack(quantizer.finish())))) {
      call.halfClose();
    }
    try {
      call.read();
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException();
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  @Override
  public boolean visit(int row, double[] values) throws IOException {
    int filled = row % strip.rows() + 1;
    quantizer.put(row, values, strip, filled - 1);
    if (filled == strip.rows() || row == w.rows() - 1) {
      write(LoadPart.newBuilder().setRows(Matrices.pack(strip.rowRange(0, filled))));
      rowsDone.accept(row + 1);
    }
    return accepted;
  }

  private boolean write(LoadPart.Builder part) throws IOException {
    try {
      accepted = call.write(part.build());
      return accepted;
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException();
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static IOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("The load was interrupted; load the model again.");
  }
}
