package dev.outpace.coordinator.inference;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.InferRequest;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * An {@link InferRequest}, read without the generated class, which would put all of x on the heap
 * as doubles before anyone could ask whether there is room.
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
  private final InferVector x;
  private String model = "";

  /** gRPC would report what a parser throws as UNKNOWN, so it is kept for the handler. */
  private @Nullable Refusal refusal;

  private ParsedInferRequest(CallMemory memory) {
    this.memory = memory;
    x = new InferVector(memory::reserve);
  }

  static ParsedInferRequest parse(InputStream message, CallMemory memory) {
    ParsedInferRequest request = new ParsedInferRequest(memory);
    try {
      request.read(CodedInputStream.newInstance(message));
    } catch (Refusal e) {
      request.refusal = e;
    } catch (IOException e) {
      request.refusal =
          invalid("The message is not an InferRequest; generate it from inference.proto.");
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

  InferVector x() {
    return x;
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
      throw invalid("The model's name is %d bytes long; give one of up to 64.".formatted(bytes));
    }
    return new String(in.readRawBytes(bytes), UTF_8);
  }

  private void readNumbers(CodedInputStream in, int bytes) throws IOException {
    if (bytes < 0 || bytes % Double.BYTES != 0) {
      throw new InvalidProtocolBufferException("x is not made of doubles");
    }
    int count = bytes / Double.BYTES;
    if (x.length() + count > Limits.DIMENSION) {
      throw invalid(
          "x has more than %d values, which no model has; give one value for each column."
              .formatted(Limits.DIMENSION));
    }
    x.expect(count);
    for (int i = 0; i < count; i++) {
      x.add(in.readDouble());
    }
  }

  private static Refusal invalid(String message) {
    return new Refusal(Status.Code.INVALID_ARGUMENT, message);
  }
}
