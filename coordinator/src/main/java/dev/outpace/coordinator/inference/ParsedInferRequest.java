package dev.outpace.coordinator.inference;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.outpace.coding.elements.NumberType;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.InferRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * An {@link InferRequest}, read without the generated class, which would put all of x on the heap
 * as doubles before anyone could ask whether there is room. For as long as x holds only zeros and
 * ones it is kept as bits, since as doubles a vector over GF(2) takes 64 times its size.
 */
final class ParsedInferRequest {
  /** A tag is a field's number, then three bits that say how its value is written. */
  private static final int MODEL =
      InferRequest.MODEL_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private static final int MANY_NUMBERS =
      InferRequest.X_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int ONE_NUMBER =
      InferRequest.X_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;

  private static final int LONGEST_NAME_BYTES = 1024;

  private final CallMemory memory;
  private String model = "";
  private NumberType type = NumberType.BIT;
  private ByteBuffer values = ByteBuffer.allocate(0);
  private int capacity;
  private int length;

  /** gRPC would report what a parser throws as UNKNOWN, so it is kept for the handler. */
  private @Nullable Refusal refusal;

  private ParsedInferRequest(CallMemory memory) {
    this.memory = memory;
  }

  static ParsedInferRequest parse(InputStream message, CallMemory memory) {
    ParsedInferRequest request = new ParsedInferRequest(memory);
    try {
      request.read(CodedInputStream.newInstance(message));
    } catch (Refusal e) {
      request.refusal = e;
    } catch (IOException e) {
      request.refusal =
          Refusal.invalid("The message is not an InferRequest; generate it from inference.proto.");
    }
    return request;
  }

  /** Throws the {@link Refusal} of a request that could not be read. */
  String model() {
    if (refusal != null) {
      throw refusal;
    }
    return model;
  }

  CallMemory memory() {
    return memory;
  }

  NumberRows x() {
    int bytes = (int) type.rowBytes(length);
    return new NumberRows(
        type, 1, length, UnsafeByteOperations.unsafeWrap(values.array(), 0, bytes));
  }

  /** Gives back what was reserved for x. */
  void release() {
    memory.release(values.capacity());
  }

  private void read(CodedInputStream in) throws IOException {
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case MODEL -> model = readName(in);
        case ONE_NUMBER -> readNumbers(in, Double.BYTES);
        case MANY_NUMBERS -> readNumbers(in, in.readRawVarint32());
        default -> in.skipField(tag);
      }
    }
  }

  private static String readName(CodedInputStream in) throws IOException {
    int bytes = in.readRawVarint32();
    if (bytes > LONGEST_NAME_BYTES) {
      throw Refusal.invalid(
          "The model's name is %d bytes long; give one of up to 64.".formatted(bytes));
    }
    return new String(in.readRawBytes(bytes), UTF_8);
  }

  private void readNumbers(CodedInputStream in, int bytes) throws IOException {
    if (bytes < 0 || bytes % Double.BYTES != 0) {
      throw new InvalidProtocolBufferException("x is not made of doubles");
    }
    int end = length + bytes / Double.BYTES;
    if (end > Limits.DIMENSION) {
      throw Refusal.invalid(
          "x has more than %d values, which no model has; give one value for each column."
              .formatted(Limits.DIMENSION));
    }
    if (end > capacity) {
      capacity = Math.max(end, 2 * capacity);
      reallocate(type);
    }
    for (; length < end; length++) {
      double value = in.readDouble();
      if (type == NumberType.BIT && value != 0 && value != 1) {
        reallocate(NumberType.FLOAT64);
      }
      if (type == NumberType.BIT) {
        values.put(length / 8, (byte) (values.get(length / 8) | (int) value << (length % 8)));
      } else {
        values.putDouble(Double.BYTES * length, value);
      }
    }
  }

  /** Moves the numbers so far to a buffer of the present capacity and of this type. */
  private void reallocate(NumberType next) {
    int bytes = (int) next.rowBytes(capacity);
    memory.reserve(bytes);
    ByteBuffer moved = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (next == type) {
      moved.put(0, values.array());
    } else {
      for (int i = 0; i < length; i++) {
        moved.putDouble(Double.BYTES * i, (values.get(i / 8) >> (i % 8)) & 1);
      }
    }
    release();
    values = moved;
    type = next;
  }
}
