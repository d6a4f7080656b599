package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Query;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The client against a coordinator that accepts streams and never answers. */
@Tag("slow")
class RedialIT {
  private final AtomicInteger streams = new AtomicInteger();

  @Test
  void aSilentStreamIsReplacedOnceAndNotAtEveryTimeout() throws IOException {
    Live live = Live.shared();
    RemoteModel model = live.load("m", new Weights(Field.GF2, 5, 5, 1), "uncoded");
    Server mute =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(new Mute())
            .build()
            .start();
    Address address = new Address("127.0.0.1", mute.getPort());
    try (Connection client =
        Connection.open(
            new Endpoint(live.dir(), address, live.cluster.endpoint().credentials(), false))) {
      IntStream.range(0, 20)
          .mapToObj(
              i ->
                  client.query(
                      model,
                      model.arithmetic().zeros(1, 5),
                      Live.AT_EDGE,
                      Duration.ofMillis(2000 + 100L * i)))
          .toList()
          .forEach(reply -> assertThat(reply).failsWithin(Live.PATIENCE));
      assertThat(streams.get()).isBetween(1, 3);
    } finally {
      mute.shutdownNow();
      live.reset();
    }
  }

  private final class Mute extends UsersGrpc.UsersImplBase {
    @Override
    public StreamObserver<Query> connect(StreamObserver<Answer> answers) {
      streams.incrementAndGet();
      return new StreamObserver<>() {
        @Override
        public void onNext(Query query) {}

        @Override
        public void onError(Throwable error) {}

        @Override
        public void onCompleted() {}
      };
    }
  }
}
