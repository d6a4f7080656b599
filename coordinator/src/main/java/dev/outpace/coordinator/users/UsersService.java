package dev.outpace.coordinator.users;

import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.DescribeRequest;
import dev.outpace.v1.Description;
import dev.outpace.v1.Query;
import dev.outpace.v1.UsersGrpc;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.BooleanSupplier;

/** The Java client's service. */
public final class UsersService extends UsersGrpc.UsersImplBase {
  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore store;
  private final Traffic traffic;
  private final BooleanSupplier draining;

  public UsersService(
      NettyLoop loop,
      CoordinatorCore core,
      ModelStore store,
      Traffic traffic,
      BooleanSupplier draining) {
    this.loop = loop;
    this.core = core;
    this.store = store;
    this.traffic = traffic;
    this.draining = draining;
  }

  @Override
  public StreamObserver<Query> connect(StreamObserver<Answer> outbound) {
    return stream(loop, core, traffic, draining, outbound);
  }

  /** Connects a client's stream to a core. */
  public static StreamObserver<Query> stream(
      NettyLoop loop,
      CoordinatorCore core,
      Traffic traffic,
      BooleanSupplier draining,
      StreamObserver<Answer> outbound) {
    UserStream stream =
        new UserStream(loop, core, (ServerCallStreamObserver<Answer>) outbound, traffic);
    return new LoopObserver<>(
        loop,
        query -> {
          // The client repeats what it has no answer to once it has found the next coordinator.
          if (!draining.getAsBoolean()) {
            stream.submit(query);
          }
        },
        status -> stream.end());
  }

  @Override
  public void describe(DescribeRequest request, StreamObserver<Description> reply) {
    Handlers.answer(reply, () -> store.describe(request.getModel()));
  }
}
