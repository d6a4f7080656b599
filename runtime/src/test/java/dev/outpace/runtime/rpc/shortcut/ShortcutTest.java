package dev.outpace.runtime.rpc.shortcut;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import dev.outpace.v1.UsersGrpc;
import io.grpc.BindableService;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerStreamTracer;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An echo over real sockets, with the shortcut at either end or both. */
class ShortcutTest {
  private final CompletableFuture<Throwable> bug = new CompletableFuture<>();
  private final NettyLoop serverLoop = new NettyLoop(1, bug::complete);
  private final NettyLoop clientLoop = new NettyLoop(1, bug::complete);
  private final AtomicInteger readByGrpc = new AtomicInteger();
  private final AtomicInteger sentByGrpc = new AtomicInteger();
  private final AtomicInteger echoed = new AtomicInteger();
  private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
  private final CompletableFuture<ServerCallStreamObserver<Answer>> served =
      new CompletableFuture<>();
  private Server server;
  private ManagedChannel channel;
  private StreamObserver<Query> queries;

  @AfterEach
  void stop() {
    channel.shutdownNow();
    server.shutdownNow();
    clientLoop.close();
    serverLoop.close();
    assertThat(bug).isNotDone();
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true"})
  void messagesOfAllSizesArriveWholeAndInOrderFarBeyondTheWindow(boolean atServer, boolean atClient)
      throws Exception {
    start(atServer, atClient, true);
    Random random = new Random(1);
    long id = 0;
    long bytes = 0;
    while (bytes < 5L * Channels.WINDOW_BYTES) {
      List<Query> burst = new ArrayList<>();
      for (int left = 1 + random.nextInt(12); left > 0; left--) {
        // Many sizes lie about the largest that fits a usual frame, or a large one.
        int frame = random.nextInt(30) == 0 ? LargeFrames.BYTES : 16 << 10;
        int size =
            random.nextInt(60) == 0
                ? 2 * LargeFrames.BYTES
                : random.nextBoolean() ? random.nextInt(99) : frame - 54 + random.nextInt(60);
        burst.add(query(id++, size, random));
        bytes += size;
      }
      clientLoop.run(() -> burst.forEach(queries::onNext));
      for (Query sent : burst) {
        assertThat(next()).isEqualTo(echo(sent));
      }
    }
    assertThat(readByGrpc.get() < id).isEqualTo(atServer);
    assertThat(sentByGrpc.get() < id).isEqualTo(atServer);
  }

  @ParameterizedTest
  @ValueSource(ints = {100, Peer.PIECE_BYTES})
  void messagesOfUpToAPieceOnAnIdleStreamPassGrpcBy(int bytes) throws Exception {
    start(true, true, true);
    for (int id = 0; id < 50; id++) {
      Query sent = query(id, bytes, new Random(id));
      clientLoop.run(() -> queries.onNext(sent));
      assertThat(next()).isEqualTo(echo(sent));
    }
    assertThat(readByGrpc.get()).isLessThan(3);
    assertThat(sentByGrpc.get()).isLessThan(3);
  }

  @Test
  void aCallThatAsksForNoMoreStopsItsSenderAndLosesNothing() throws Exception {
    start(true, true, false);
    Random random = new Random(2);
    clientLoop.run(() -> queries.onNext(query(0, 10, random)));
    assertThat(next().getId()).isZero();
    int sent = 1;
    while (clientLoop.ask(((CallStreamObserver<Query>) queries)::isReady)) {
      Query query = query(sent++, 8000, random);
      clientLoop.await(() -> queries.onNext(query));
      assertThat(sent).isLessThan(2 * Channels.WINDOW_BYTES / 8000);
    }
    assertThat(echoed.get()).isLessThanOrEqualTo(2);
    serverLoop.run(() -> served.join().request(Integer.MAX_VALUE));
    for (int id = 1; id < sent; id++) {
      assertThat(next().getId()).isEqualTo(id);
    }
  }

  private Answer next() throws InterruptedException {
    return answers.poll(30, TimeUnit.SECONDS);
  }

  private static Query query(long id, int bytes, Random random) {
    byte[] entries = new byte[bytes];
    random.nextBytes(entries);
    return Query.newBuilder()
        .setId(id)
        .setX(Packed.newBuilder().setEntries(ByteString.copyFrom(entries)))
        .build();
  }

  private static Answer echo(Query query) {
    return Answer.newBuilder().setId(query.getId()).setY(query.getX()).build();
  }

  private void start(boolean atServer, boolean atClient, boolean reading) throws IOException {
    BindableService service =
        new UsersGrpc.UsersImplBase() {
          @Override
          public StreamObserver<Query> connect(StreamObserver<Answer> outbound) {
            var call = (ServerCallStreamObserver<Answer>) outbound;
            call.setOnCancelHandler(() -> {});
            if (!reading) {
              call.disableAutoRequest();
              call.request(1);
            }
            served.complete(call);
            return new LoopObserver<>(
                serverLoop,
                query -> {
                  echoed.incrementAndGet();
                  call.onNext(echo(query));
                },
                status -> {});
          }
        };
    ServerCredentials plain = InsecureServerCredentials.create();
    server =
        serverLoop
            .carry(
                NettyServerBuilder.forAddress(
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                    atServer ? Shortcuts.tapping(plain) : plain))
            .flowControlWindow(Channels.WINDOW_BYTES)
            .addService(atServer ? Shortcuts.serving(service) : service.bindService())
            .addStreamTracerFactory(new Counting())
            .build()
            .start();
    ChannelCredentials open = InsecureChannelCredentials.create();
    NettyChannelBuilder builder =
        NettyChannelBuilder.forAddress(
                "127.0.0.1", server.getPort(), atClient ? Shortcuts.tapping(open) : open)
            .flowControlWindow(Channels.WINDOW_BYTES)
            .disableRetry();
    channel =
        clientLoop.carry(atClient ? builder.intercept(Shortcuts.interceptor()) : builder).build();
    queries =
        clientLoop.ask(
            () ->
                UsersGrpc.newStub(channel)
                    .connect(new LoopObserver<>(clientLoop, answers::add, status -> {})));
  }

  private final class Counting extends ServerStreamTracer.Factory {
    @Override
    public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
      return new ServerStreamTracer() {
        @Override
        public void inboundMessage(int index) {
          readByGrpc.incrementAndGet();
        }

        @Override
        public void outboundMessage(int index) {
          sentByGrpc.incrementAndGet();
        }
      };
    }
  }
}
