package dev.outpace.coordinator.inference;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.elements.NumberType;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.runtime.request.Caller;
import dev.outpace.runtime.request.ProductRequest;
import io.grpc.Deadline;
import io.grpc.Status;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One product of the public service: rows of numbers in and out, and the heap that they take. */
final class MultiplyCall implements Caller {
  /** For a client that names no timeout. */
  static final long DEFAULT_TIMEOUT_NANOS = 30_000_000_000L;

  /** Hears of the end on the loop, exactly once unless the request is cancelled. */
  interface Listener {
    void answered(long version, NumberRows y, Optional<String> notice);

    void failed(Status status);
  }

  private final NumberRows x;
  private final long vectorsBefore;
  private final CallMemory memory;
  private final Listener listener;
  private @Nullable Supplier<NumberRows> y;
  private long reservedBytes;

  /**
   * {@code vectorsBefore} is for a client that has split its X, so that errors name the right one.
   */
  MultiplyCall(NumberRows x, long vectorsBefore, CallMemory memory, Listener listener) {
    this.x = x;
    this.vectorsBefore = vectorsBefore;
    this.memory = memory;
    this.listener = listener;
  }

  /** Not yet started. If it is cancelled, its memory comes back only when the gRPC call ends. */
  ProductRequest request(Backend backend, String model, long timeoutNanos) {
    Deadline deadline = Deadline.after(timeoutNanos, TimeUnit.NANOSECONDS);
    return new ProductRequest(
        backend.loop(),
        new LocalModel(backend, model, deadline, () -> reservedBytes),
        this,
        timeoutNanos);
  }

  @Override
  public int vectors() {
    return x.rows();
  }

  @Override
  public String name(int vector) {
    return vectorsBefore == 0 && x.rows() == 1 ? "x" : "vector " + (vectorsBefore + vector + 1);
  }

  @Override
  public void reserve(Scaling scaling, int lanes) {
    scaling.requireLength(x.cols(), "x");
    RequestSizes sizes = RequestSizes.of(scaling);
    if (x.rows() > sizes.mostVectors()) {
      throw Refusal.invalid(
          "The request holds %d vectors; send at most %d at once."
              .formatted(x.rows(), sizes.mostVectors()));
    }
    long bytes =
        x.values().size()
            + sizes.workingBytes(x.type())
            + lanes * sizes.laneBytes()
            + x.rows() * sizes.answerBytes();
    if (bytes > reservedBytes) {
      memory.reserve(bytes - reservedBytes);
      reservedBytes = bytes;
    }
  }

  @Override
  public Lanes split(Scaling scaling, int vector) {
    if (RequestSizes.of(scaling).isLane(x.type())) {
      return Lanes.ofBits(x.cols(), x.row(vector));
    }
    double[] values = new double[x.cols()];
    x.type().read(x.row(vector), values);
    return scaling.split(values, name(vector));
  }

  @Override
  public ObjIntConsumer<double[]> newAnswers(Scaling scaling) {
    NumberType type = RequestSizes.of(scaling).answerType();
    int rowBytes = Math.toIntExact(type.rowBytes(scaling.rows()));
    ByteString[] rows = new ByteString[x.rows()];
    y = () -> new NumberRows(type, rows.length, scaling.rows(), ByteString.copyFrom(List.of(rows)));
    // Made only now, a row is written while it is in the cache, and is gone before a collection.
    return (answer, vector) -> {
      byte[] bytes = new byte[rowBytes];
      type.write(answer, ByteBuffer.wrap(bytes));
      rows[vector] = UnsafeByteOperations.unsafeWrap(bytes);
    };
  }

  @Override
  public void answered(long version, Optional<String> notice) {
    memory.release(reservedBytes);
    listener.answered(version, Objects.requireNonNull(y).get(), notice);
  }

  @Override
  public void failed(Throwable cause) {
    if (cause instanceof Error error) {
      throw error;
    }
    memory.release(reservedBytes);
    listener.failed(Handlers.statusOf((Exception) cause));
  }
}
