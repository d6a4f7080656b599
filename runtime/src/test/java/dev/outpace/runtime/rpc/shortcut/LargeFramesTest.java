package dev.outpace.runtime.rpc.shortcut;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import io.grpc.CallOptions;
import io.grpc.ClientStreamTracer;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeFramesTest {
  private static final MethodDescriptor<ShardRequest, ShardPart> FETCH =
      EdgesGrpc.getFetchShardMethod().toBuilder()
          .setType(MethodDescriptor.MethodType.UNARY)
          .build();

  private final NettyLoop loop = new NettyLoop(1, Throwable::printStackTrace);
  private ShardPart part;
  private Server server;
  private Endpoint endpoint;

  @BeforeEach
  void serve(@TempDir Path dir) throws IOException {
    byte[] bytes = new byte[3 * LargeFrames.BYTES];
    new SplittableRandom(1).nextBytes(bytes);
    part = ShardPart.newBuilder().setPiece(ByteString.copyFrom(bytes)).build();
    server =
        loop.carry(
                NettyServerBuilder.forAddress(
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                    Shortcuts.tapping(InsecureServerCredentials.create())))
            .addService(
                ServerServiceDefinition.builder(EdgesGrpc.SERVICE_NAME)
                    .addMethod(
                        FETCH,
                        ServerCalls.asyncUnaryCall(
                            (request, reply) -> {
                              reply.onNext(part);
                              reply.onCompleted();
                            }))
                    .build())
            .build()
            .start();
    endpoint =
        new Endpoint(dir, new Address("127.0.0.1", server.getPort()), Credentials.in(dir), true);
  }

  @AfterEach
  void stop() throws InterruptedException {
    server.shutdownNow().awaitTermination();
    loop.close();
  }

  @Test
  void aDownloadArrivesWholeInLargeFrames() throws IOException {
    assertThat(largestFrame(Shortcuts.openForDownload(endpoint, loop)))
        .isBetween(LargeFrames.BYTES / 2L, (long) LargeFrames.BYTES);
  }

  @Test
  void aUsersChannelKeepsSmallFrames() throws IOException {
    assertThat(largestFrame(Channels.open(endpoint, loop))).isBetween(1L, 16L << 10);
  }

  /** gRPC tells a tracer of each frame's share of a message. */
  private long largestFrame(ManagedChannel channel) {
    AtomicLong largest = new AtomicLong();
    ClientStreamTracer tracer =
        new ClientStreamTracer() {
          @Override
          public void inboundWireSize(long bytes) {
            largest.accumulateAndGet(bytes, Math::max);
          }
        };
    CallOptions traced =
        CallOptions.DEFAULT.withStreamTracerFactory(
            new ClientStreamTracer.Factory() {
              @Override
              public ClientStreamTracer newClientStreamTracer(
                  ClientStreamTracer.StreamInfo info, Metadata headers) {
                return tracer;
              }
            });
    try {
      // The first call may overtake the settings.
      for (int call = 0; call < 2; call++) {
        ShardRequest request = ShardRequest.getDefaultInstance();
        assertThat(ClientCalls.blockingUnaryCall(channel, FETCH, traced, request)).isEqualTo(part);
      }
    } finally {
      channel.shutdownNow();
    }
    return largest.get();
  }
}
