package dev.outpace.edge;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Products;
import dev.outpace.v1.Report;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The real core with one uncoded shard, and the coordinator's end of an instant link to it. */
final class TestNode implements ShardSource {
  static final long VERSION = 7;
  static final int STEP_ROWS = 100;

  record Arrival(long nanos, FromEdge message) {}

  final FakeLoop loop = new FakeLoop();
  final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private RevisionId witnessed = RevisionId.getDefaultInstance();
  final EdgeCore core = new EdgeCore(loop, Hello.getDefaultInstance(), this, 1, registry);
  final List<Arrival> arrivals = new ArrayList<>();
  final Matrix w;
  final LoadedShard model;
  long spareBytes = 1 << 30;

  /** Whether the coordinator has stopped reading, and so acknowledging. */
  boolean deaf;

  private final Conduit<ToEdge, FromEdge> coordinator =
      Conduit.toNode(loop, wire(frame -> core.receive(0, frame)));
  private long pings;

  TestNode(int rows, int cols) {
    w = Arithmetic.PRIME.random(rows, cols, new SplittableRandom(1));
    Shard shard = Kernel.plain().newShard(Arithmetic.PRIME, rows, cols);
    shard.put(0, w);
    Design design =
        new Design(
            "uncoded",
            rows,
            1,
            new IdentitySpec(rows),
            new CyclicLayout(rows),
            new CountsRule(rows, rows, true),
            null);
    model = new LoadedShard(design, shard, new Decoder(design, Arithmetic.PRIME));
    core.connected(0, wire(this::arrive));
    report();
  }

  private void arrive(FromEdge frame) {
    if (!deaf) {
      coordinator.receive(frame, message -> arrivals.add(new Arrival(loop.nanos(), message)));
    }
  }

  private <M> Peer<M> wire(Consumer<M> farEnd) {
    return new Peer<>() {
      @Override
      public void send(M frame) {
        loop.after(0, () -> farEnd.accept(frame));
      }

      @Override
      public boolean congested() {
        return false;
      }

      @Override
      public void close(String reason) {
        throw new AssertionError(reason);
      }
    };
  }

  /** An order for the whole queue, at full speed. */
  Work.Builder work(long batch, int vectors) {
    Matrix x = Arithmetic.PRIME.random(vectors, w.cols(), new SplittableRandom(batch));
    return Work.newBuilder()
        .setBatch(batch)
        .setVersion(VERSION)
        .setX(Matrices.pack(x))
        .setLimitRows(w.rows())
        .setStepRows(STEP_ROWS);
  }

  /** Delivers the message, and runs all that follows from it at this instant. */
  void send(ToEdge.Builder message) {
    coordinator.send(message.build(), () -> {});
    loop.runToMillis(loop.nanos() / 1_000_000);
  }

  void send(Work.Builder work) {
    send(ToEdge.newBuilder().setWork(work));
  }

  void stop(long batch) {
    send(ToEdge.newBuilder().setStop(batch));
  }

  Report report() {
    send(ToEdge.newBuilder().setPing(Ping.newBuilder().setSequence(++pings).addVersions(VERSION)));
    return arrivals.stream()
        .filter(each -> each.message().hasReport())
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .message()
        .getReport();
  }

  List<Products> products(long batch) {
    return chunks(batch).stream().map(each -> each.message().getProducts()).toList();
  }

  /** When each chunk of the batch arrived. */
  List<Double> millis(long batch) {
    return chunks(batch).stream().map(each -> each.nanos() / 1e6).toList();
  }

  private List<Arrival> chunks(long batch) {
    return arrivals.stream()
        .filter(each -> each.message().hasProducts())
        .filter(each -> each.message().getProducts().getBatch() == batch)
        .toList();
  }

  @Override
  public void obtain(long version, int from) {
    loop.after(0, () -> core.obtained(version, model));
  }

  @Override
  public void stopFetchingFrom(int coordinator) {}

  @Override
  public RevisionId witnessed() {
    return witnessed;
  }

  @Override
  public void witness(RevisionId confirmed) {
    witnessed = confirmed;
  }

  @Override
  public void keepOnly(Set<Long> versions) {}

  @Override
  public long roomBytes() {
    return Long.MAX_VALUE;
  }

  @Override
  public long spareBytes() {
    return spareBytes;
  }

  @Override
  public long fetchedBytes() {
    return 0;
  }
}
