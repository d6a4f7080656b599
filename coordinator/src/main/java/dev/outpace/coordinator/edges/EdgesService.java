package dev.outpace.coordinator.edges;

import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import dev.outpace.v1.ToEdge;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;

/** The nodes' streams, on the loop, and their shard transfers, off it. */
public final class EdgesService extends EdgesGrpc.EdgesImplBase {
  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore models;
  private final Traffic traffic;

  public EdgesService(NettyLoop loop, CoordinatorCore core, ModelStore models, Traffic traffic) {
    this.loop = loop;
    this.core = core;
    this.models = models;
    this.traffic = traffic;
  }

  @Override
  public StreamObserver<FromEdge> join(StreamObserver<ToEdge> outbound) {
    var call = (ServerCallStreamObserver<ToEdge>) outbound;
    StreamPeer<ToEdge> peer = new StreamPeer<>(call, traffic::sent);
    call.setOnCancelHandler(peer::ended);
    call.setOnCloseHandler(() -> loop.run(() -> loop.after(0, () -> core.ended(peer))));
    return new LoopObserver<>(
        loop,
        message -> {
          core.receive(peer, message);
          traffic.received(message);
        },
        status -> {
          peer.close("The node ended its stream.");
          core.ended(peer);
        });
  }

  @Override
  public StreamObserver<ShardRequest> fetchShard(StreamObserver<ShardPart> outbound) {
    return ShardTransfer.start(loop, (ServerCallStreamObserver<ShardPart>) outbound, this::records);
  }

  private ShardRecords records(ShardRequest request) throws IOException {
    int node = request.getNode();
    Model model =
        loop.ask(() -> core.version(request.getVersion()))
            .filter(found -> node >= 0 && node < found.design().edges())
            .orElseThrow(() -> new Refusal(Status.Code.NOT_FOUND, "There is no such shard."));
    return new ShardRecords(model, models.stored(model.version()), request);
  }
}
