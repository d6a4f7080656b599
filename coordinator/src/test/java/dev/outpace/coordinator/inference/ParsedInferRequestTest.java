package dev.outpace.coordinator.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Doubles;
import com.google.protobuf.CodedOutputStream;
import dev.outpace.coding.elements.NumberType;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.v1.InferRequest;
import io.grpc.Context;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Our reader of an InferRequest, against the generated one. */
class ParsedInferRequestTest {
  private final MemoryBudget budget = new MemoryBudget(100_000);

  @Test
  void readsWhateverOrderAndPackingAnEncoderChooses() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      byte[] message = randomMessage(random);
      InferRequest expected = InferRequest.parseFrom(message);

      try (Context.CancellableContext call = Context.current().withCancellation()) {
        call.run(
            () -> {
              ParsedInferRequest request = parse(message);
              assertThat(request.model()).isEqualTo(expected.getModel());
              assertThat(numbers(request.x())).isEqualTo(Doubles.toArray(expected.getXList()));
            });
      }
    }
    assertThat(budget.reserved()).isZero();
  }

  @Test
  void bitsFitWhereDoublesDoNot() {
    double[] x = new double[50_003];
    Arrays.setAll(x, i -> i % 3 % 2);

    NumberRows bits = parse(message(x)).x();

    assertThat(bits.type()).isEqualTo(NumberType.BIT);
    assertThat(numbers(bits)).isEqualTo(x);
    x[50_000] = 2;
    assertThatThrownBy(parse(message(x))::model).hasMessageContaining("raise -Xmx");
  }

  @Test
  void aBrokenMessageIsRefused() {
    byte[] whole = message(new double[] {1, 2});

    assertThatThrownBy(parse(Arrays.copyOf(whole, whole.length - 1))::model)
        .hasMessageContaining("not an InferRequest");
    assertThatThrownBy(parse(Bytes.concat(whole, new byte[] {0x12, -8, -1, -1, -1, 7}))::model)
        .hasMessageContaining("which no model has");
  }

  private static double[] numbers(NumberRows x) {
    double[] values = new double[x.cols()];
    x.type().read(x.row(0), values);
    return values;
  }

  private ParsedInferRequest parse(byte[] message) {
    return ParsedInferRequest.parse(new ByteArrayInputStream(message), new CallMemory(budget));
  }

  private static byte[] message(double[] x) {
    return InferRequest.newBuilder().setModel("m").addAllX(Doubles.asList(x)).build().toByteArray();
  }

  private static byte[] randomMessage(Random random) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int field = random.nextInt(8); field > 0; field--) {
      int bound = random.nextInt(4) == 0 ? 9 : 2;
      switch (random.nextInt(4)) {
        case 0 -> out.writeString(InferRequest.MODEL_FIELD_NUMBER, "m" + field);
        case 1 -> out.writeDouble(InferRequest.X_FIELD_NUMBER, random.nextInt(bound));
        case 2 -> out.writeString(9, "a field of a later release");
        default ->
            out.writeRawBytes(
                message(random.ints(random.nextInt(20), 0, bound).asDoubleStream().toArray()));
      }
    }
    out.flush();
    return bytes.toByteArray();
  }
}
