package dev.outpace.coordinator;

import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.rpc.LoopObserver;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import io.grpc.Channel;
import io.grpc.stub.CallStreamObserver;
import java.util.HashSet;
import java.util.Set;

/** An edge node of the {@link WarmUp}. Its W is all zeros, so it need not compute. */
final class WarmUpNode {
  private static final int CHUNKS_IN_A_QUEUE = 6;

  private final NettyLoop loop;
  private final int rows;
  private final Conduit<FromEdge, ToEdge> conduit;
  private final Set<Long> working = new HashSet<>();

  /** Joins at once. For the loop's thread. */
  WarmUpNode(NettyLoop loop, Channel coordinator, int index, int rows) {
    this.loop = loop;
    this.rows = rows;
    var stream =
        EdgesGrpc.newStub(coordinator).join(new LoopObserver<>(loop, this::arrived, end -> {}));
    conduit =
        Conduit.toCoordinator(
            loop,
            new StreamPeer<>((CallStreamObserver<FromEdge>) stream, bytes -> {}),
            () -> Long.MAX_VALUE);
    conduit.sendNow(FromEdge.newBuilder().setHello(Hello.newBuilder().setNode(index)).build());
  }

  private void arrived(ToEdge frame) {
    conduit.receive(frame, this::handle);
  }

  private void handle(ToEdge message) {
    if (message.hasPing()) {
      Report.Builder report =
          Report.newBuilder()
              .setSequence(message.getPing().getSequence())
              .addAllServing(message.getPing().getVersionsList());
      conduit.sendNow(FromEdge.newBuilder().setReport(report).build());
    } else if (message.hasWork()) {
      Work order = message.getWork();
      working.add(order.getBatch());
      loop.after(order.getDelayNanos(), () -> sendChunk(order, order.getFromRow()));
    } else if (message.hasStop()) {
      working.remove(message.getStop());
    } else if (message.getDecode().getCoded().hasProducts()) {
      decode(message.getDecode());
    }
  }

  private void sendChunk(Work order, int from) {
    if (working.contains(order.getBatch()) && from < order.getLimitRows()) {
      int steps = Math.max(1, order.getLimitRows() / CHUNKS_IN_A_QUEUE / order.getStepRows());
      int to = Math.min(order.getLimitRows(), from + steps * order.getStepRows());
      Products.Builder chunk =
          Products.newBuilder()
              .setBatch(order.getBatch())
              .setFromRow(from)
              .setProducts(zeros(order.getX().getRows(), to - from));
      conduit.send(FromEdge.newBuilder().setProducts(chunk).build(), () -> {});
      loop.after((long) (order.getProductNanos() * (to - from)), () -> sendChunk(order, to));
    }
  }

  private void decode(Decode order) {
    Decoded.Builder reply =
        Decoded.newBuilder()
            .setBatch(order.getBatch())
            .setAttempt(order.getAttempt())
            .setY(zeros(order.getCoded().getProducts().getRows(), rows));
    conduit.send(FromEdge.newBuilder().setDecoded(reply).build(), () -> {});
  }

  private static Packed zeros(int vectors, int entries) {
    return Matrices.pack(WarmUp.FIELD.arithmetic().zeros(vectors, entries));
  }
}
