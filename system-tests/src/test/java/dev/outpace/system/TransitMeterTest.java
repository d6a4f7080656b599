package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.Int32Value;
import dev.outpace.coordinator.transit.TransitMeter;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The budget of bytes in transit, on a small server of the test's own. */
class TransitMeterTest {
  private static final int MIB = 1 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Answers with the length of what it was sent. */
  private static final MethodDescriptor<BytesValue, Int32Value> TAKE =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(BytesValue.getDefaultInstance()),
              ProtoUtils.marshaller(Int32Value.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("test/Take")
          .build();

  /** Answers with as many bytes as it was asked for. */
  private static final MethodDescriptor<Int32Value, BytesValue> GIVE =
      TAKE.toBuilder(TAKE.getResponseMarshaller(), TAKE.getRequestMarshaller())
          .setFullMethodName("test/Give")
          .build();

  private final List<ManagedChannel> channels = new ArrayList<>();
  private final Semaphore given = new Semaphore(0);
  private Server server;
  private ManagedChannel direct;

  @BeforeEach
  void serve() throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server =
        new TransitMeter(4 * MIB, method -> OptionalLong.of(3 * MIB))
            .server(address, InsecureServerCredentials.create())
            .addService(
                ServerServiceDefinition.builder("test")
                    .addMethod(TAKE, ServerCalls.asyncUnaryCall(this::take))
                    .addMethod(GIVE, ServerCalls.asyncUnaryCall(this::give))
                    .build())
            .build()
            .start();
    direct = dial(server.getPort());
  }

  @AfterEach
  void stop() {
    channels.forEach(ManagedChannel::shutdownNow);
    server.shutdownNow();
  }

  @Test
  void roomIsGivenBackAfterEveryCall() {
    for (int i = 0; i < 4; i++) {
      assertThat(send(2 * MIB + i)).isEqualTo(2 * MIB + i);
      assertThatThrownBy(() -> send(3 * MIB + 1))
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "4 MiB is more than the 3 MiB");
    }
  }

  @Test
  void aMessageCountsInFullFromItsFirstBytes() throws IOException {
    try (SlowLink link = new SlowLink(server.getPort(), 0.5, Duration.ZERO)) {
      Future<Int32Value> slow =
          ClientCalls.futureUnaryCall(
              dial(link.address().port()).newCall(TAKE, CallOptions.DEFAULT), bytes(5 * MIB / 2));
      await().atMost(PATIENCE).until(() -> link.bytesToServer() > 20_000);

      assertFull();
      link.cut();

      assertThat(slow).failsWithin(PATIENCE);
      assertRoomAgain();
    }
  }

  @Test
  void aReplyCountsUntilItIsRead() throws InterruptedException {
    var unread = direct.newCall(GIVE, CallOptions.DEFAULT);
    unread.start(new ClientCall.Listener<>() {}, new Metadata());
    unread.sendMessage(Int32Value.of(3 * MIB));
    unread.halfClose();
    given.acquire();

    assertFull();
    unread.request(1);

    assertRoomAgain();
  }

  private void assertFull() {
    assertThatThrownBy(() -> send(2 * MIB))
        .hasMessageContainingAll("RESOURCE_EXHAUSTED", "is full");
    assertThat(send(100)).isEqualTo(100);
  }

  private void assertRoomAgain() {
    await()
        .atMost(PATIENCE)
        .ignoreException(StatusRuntimeException.class)
        .until(() -> send(2 * MIB) == 2 * MIB);
  }

  private int send(int length) {
    return ClientCalls.blockingUnaryCall(direct, TAKE, CallOptions.DEFAULT, bytes(length))
        .getValue();
  }

  private void take(BytesValue request, StreamObserver<Int32Value> reply) {
    reply.onNext(Int32Value.of(request.getValue().size()));
    reply.onCompleted();
  }

  private void give(Int32Value request, StreamObserver<BytesValue> reply) {
    reply.onNext(bytes(request.getValue()));
    reply.onCompleted();
    given.release();
  }

  private ManagedChannel dial(int port) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress("127.0.0.1", port, InsecureChannelCredentials.create())
            .flowControlWindow(MIB)
            .proxyDetector(target -> null)
            .disableRetry()
            .build();
    channels.add(channel);
    return channel;
  }

  private static BytesValue bytes(int length) {
    return BytesValue.of(ByteString.copyFrom(new byte[length]));
  }
}
