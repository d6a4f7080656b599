package dev.outpace.coordinator;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.QueueEncoder;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import dev.outpace.v1.ToEdge;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;

/** The nodes' streams, on the loop, and their shard transfers, off it. */
final class EdgesService extends EdgesGrpc.EdgesImplBase {
  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore library;
  private final Traffic traffic;

  EdgesService(NettyLoop loop, CoordinatorCore core, ModelStore library, Traffic traffic) {
    this.loop = loop;
    this.core = core;
    this.library = library;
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
  public void fetchShard(ShardRequest request, StreamObserver<ShardPart> outbound) {
    var call = (ServerCallStreamObserver<ShardPart>) outbound;
    call.setOnCancelHandler(() -> {});
    Calls.attempt(call, () -> transfer(request, call));
  }

  /** Encodes only as fast as the node reads, so a frozen node holds no thread. */
  private void transfer(ShardRequest request, ServerCallStreamObserver<ShardPart> call)
      throws IOException {
    int node = request.getNode();
    Model model =
        loop.ask(() -> core.version(request.getVersion()))
            .filter(found -> node >= 0 && node < found.design().edges())
            .orElseThrow(() -> new Refusal(Status.Code.NOT_FOUND, "There is no such shard."));
    QueueEncoder queue = model.queue(library.source(model), node);
    ShardHeader.Builder header =
        ShardHeader.newBuilder().setSpec(model.manifest().getSpec()).setNode(node);
    call.onNext(ShardPart.newBuilder().setHeader(header).build());
    Runnable pump =
        () -> {
          while (queue.hasNext() && call.isReady()) {
            call.onNext(ShardPart.newBuilder().setRows(Matrices.pack(queue.nextStrip())).build());
            if (!queue.hasNext()) {
              call.onCompleted();
            }
          }
        };
    call.setOnReadyHandler(pump);
    pump.run();
  }
}
