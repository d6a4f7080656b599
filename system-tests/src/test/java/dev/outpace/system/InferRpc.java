package dev.outpace.system;

import com.google.common.primitives.Doubles;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.v1.InferRequest;
import dev.outpace.v1.InferenceGrpc;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** {@code Infer}, as a program calls it that has only the generated stub. */
final class InferRpc {
  private InferRpc() {}

  static double[] call(Path cluster, String model, double... x) throws IOException {
    return call(Endpoint.of(cluster), model, x);
  }

  static double[] call(Endpoint endpoint, String model, double... x) throws IOException {
    try (NettyLoop loop = new NettyLoop(1, Throwable::printStackTrace)) {
      ManagedChannel channel = Channels.open(endpoint, loop);
      try {
        InferRequest.Builder request = InferRequest.newBuilder().setModel(model);
        Arrays.stream(x).forEach(request::addX);
        return Doubles.toArray(
            InferenceGrpc.newBlockingStub(channel)
                .withInterceptors(Tokens.presenting(endpoint.credentials().token(Role.USER)))
                .withDeadlineAfter(Live.PATIENCE)
                .infer(request.build())
                .getYList());
      } finally {
        channel.shutdownNow();
      }
    }
  }
}
