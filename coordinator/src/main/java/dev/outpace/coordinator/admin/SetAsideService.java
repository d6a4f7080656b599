package dev.outpace.coordinator.admin;

import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.coordinator.rpc.LongReply;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.DropReply;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.SetAsideGrpc;
import dev.outpace.v1.SetAsideRequest;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;

/** Restores and discards the model files that this coordinator has set aside. Runs off the loop. */
public final class SetAsideService extends SetAsideGrpc.SetAsideImplBase {
  private final NettyLoop loop;
  private final ModelStore store;

  public SetAsideService(NettyLoop loop, ModelStore store) {
    this.loop = loop;
    this.store = store;
  }

  @Override
  public void restore(SetAsideRequest request, StreamObserver<LoadReply> outbound) {
    var call = (ServerCallStreamObserver<LoadReply>) outbound;
    LongReply<LoadReply> reply = new LongReply<>(call, LoadReply.getDefaultInstance());
    call.setOnCancelHandler(() -> {});
    Heartbeat.start(loop, () -> true, reply::stillWorking);
    Handlers.answer(reply, () -> store.restore(request.getId(), request.getModel()));
  }

  @Override
  public void discard(SetAsideRequest request, StreamObserver<DropReply> reply) {
    Handlers.answer(
        reply,
        () -> {
          store.discard(request.getId());
          return DropReply.getDefaultInstance();
        });
  }
}
