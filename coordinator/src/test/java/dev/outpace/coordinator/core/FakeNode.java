package dev.outpace.coordinator.core;

import com.google.protobuf.MessageLite;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Products;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * An edge node that does as a test says. It answers heartbeats and notes its orders; unless it is
 * given a time for them, the test carries them out.
 */
final class FakeNode {
  static final long NEVER = -1;

  /** An order, and when it arrived. */
  record Got<T>(long nanos, T order) {}

  final List<Got<Work>> work = new ArrayList<>();
  final List<Got<Long>> stops = new ArrayList<>();
  final List<Got<Decode>> decodes = new ArrayList<>();
  long workNanos = NEVER;
  long decodeNanos = 0;
  long queueNanos;
  long memoryBytes;
  long receivedBytes;

  /** The speed of the real link in each direction; 0 for no limit. */
  double nanosPerByte;

  boolean corruptsProducts;
  boolean deniesDecoding;

  private final FakeCluster cluster;
  private final int index;
  private final Map<Long, JobState> jobs = new LinkedHashMap<>();
  private final Map<Long, Matrix> vectors = new HashMap<>();
  private final Conduit<FromEdge, ToEdge> conduit;
  private final Peer<ToEdge> stream;
  private boolean frozen;

  FakeNode(FakeCluster cluster, int index) {
    this.cluster = cluster;
    this.index = index;
    stream = new Wire<>(this::arrived);
    conduit =
        Conduit.toCoordinator(
            cluster.loop,
            new Wire<>(frame -> cluster.core.receive(stream, frame)),
            () -> Long.MAX_VALUE);
  }

  /** One direction of the node's link. */
  private final class Wire<M extends MessageLite> implements Peer<M> {
    private final Consumer<M> receiver;
    private long freeNanos;

    Wire(Consumer<M> receiver) {
      this.receiver = receiver;
    }

    @Override
    public void send(M frame) {
      long now = cluster.loop.nanos();
      freeNanos = Math.max(now, freeNanos) + (long) (frame.getSerializedSize() * nanosPerByte);
      cluster.loop.after(freeNanos - now, () -> receiver.accept(frame));
    }

    @Override
    public boolean congested() {
      return false;
    }

    @Override
    public void close(String reason) {
      throw new AssertionError(reason);
    }
  }

  void join() {
    Hello hello = Hello.newBuilder().setNode(index).setIncarnation(1).build();
    conduit.sendNow(FromEdge.newBuilder().setHello(hello).build());
  }

  void die() {
    frozen = true;
    cluster.core.ended(stream);
    cluster.loop.settle();
  }

  private void arrived(ToEdge frame) {
    receivedBytes += frame.getSerializedSize();
    if (!frozen) {
      conduit.receive(frame, this::handle);
    }
  }

  private void handle(ToEdge message) {
    long now = cluster.loop.nanos();
    if (message.hasPing()) {
      Report.Builder report =
          Report.newBuilder()
              .setSequence(message.getPing().getSequence())
              .addAllServing(message.getPing().getVersionsList())
              .setMemoryBytes(memoryBytes)
              .addAllJobs(jobs.values());
      conduit.sendNow(FromEdge.newBuilder().setReport(report).build());
    } else if (message.hasWork()) {
      work.add(new Got<>(now, message.getWork()));
      take(message.getWork());
    } else if (message.hasStop()) {
      stops.add(new Got<>(now, message.getStop()));
      jobs.remove(message.getStop());
    } else if (message.getDecode().getCoded().hasProducts()) {
      decodes.add(new Got<>(now, message.getDecode()));
      if (decodeNanos != NEVER) {
        cluster.loop.after(decodeNanos, () -> decode(message.getDecode()));
      }
    }
  }

  private void take(Work order) {
    long batch = order.getBatch();
    if (order.hasX()) {
      vectors.put(batch, Matrices.unpack(order.getX(), cluster.w.arithmetic()));
    }
    jobs.put(
        batch,
        JobState.newBuilder()
            .setBatch(batch)
            .setSentRows(order.getFromRow())
            .setLimitRows(order.getLimitRows())
            .build());
    if (workNanos != NEVER) {
      cluster.loop.after(workNanos, () -> send(batch, order.getLimitRows()));
    }
  }

  /** Sends the latest batch's products up to this row, and lets the cluster react. */
  void sendUpTo(int row) {
    send(work.get(work.size() - 1).order().getBatch(), row);
    cluster.loop.settle();
  }

  void finish() {
    sendUpTo(work.get(work.size() - 1).order().getLimitRows());
  }

  boolean working() {
    return !jobs.isEmpty();
  }

  private void send(long batch, int end) {
    JobState job = jobs.get(batch);
    if (job == null || job.getSentRows() >= end || frozen) {
      return;
    }
    Matrix products =
        vectors.get(batch).timesTransposed(cluster.shard(index).rowRange(job.getSentRows(), end));
    if (corruptsProducts) {
      products.set(0, 0, products.get(0, 0) == 0 ? 1 : 0);
    }
    jobs.put(batch, job.toBuilder().setSentRows(end).build());
    Products.Builder chunk =
        Products.newBuilder()
            .setBatch(batch)
            .setFromRow(job.getSentRows())
            .setQueueNanos(queueNanos)
            .setProducts(Matrices.pack(products));
    conduit.send(FromEdge.newBuilder().setProducts(chunk).build(), () -> {});
  }

  private void decode(Decode order) {
    Decoded.Builder reply =
        Decoded.newBuilder().setBatch(order.getBatch()).setAttempt(order.getAttempt());
    if (!deniesDecoding) {
      cluster
          .model
          .decoder()
          .solve(order.getCoded())
          .ifPresent(y -> reply.setY(Matrices.pack(y.answers())).setAlgorithm(y.algorithm()));
    }
    conduit.send(FromEdge.newBuilder().setDecoded(reply).build(), () -> {});
  }
}
