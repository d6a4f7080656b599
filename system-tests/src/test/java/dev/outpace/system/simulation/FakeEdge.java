package dev.outpace.system.simulation;

import com.google.protobuf.ByteString;
import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.edge.EdgeCore;
import dev.outpace.edge.LoadedShard;
import dev.outpace.edge.ShardSource;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Packed;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The real edge core, with a disk, a dialler and, on demand, a habit of lying. */
final class FakeEdge implements ShardSource {
  private static final long AMPLE_BYTES = 1 << 30;

  private final Timeline time;
  private final SplittableRandom random;
  private final int node;
  private final FakeCoordinator coordinator;
  private final List<Sample> samples;
  private final UnaryOperator<FromEdge> plantedBug;
  final Set<Long> disk = new HashSet<>();
  FakeProcess process;
  EdgeCore core;

  final FakeLink link = new FakeLink();
  long spareBytes = AMPLE_BYTES;
  boolean lying;
  boolean everLied;
  private Stream stream;
  private RevisionId witnessed = RevisionId.getDefaultInstance();

  FakeEdge(
      Timeline time,
      int node,
      FakeCoordinator coordinator,
      List<Sample> samples,
      UnaryOperator<FromEdge> plantedBug) {
    this.time = time;
    this.random = time.random;
    this.node = node;
    this.coordinator = coordinator;
    this.samples = samples;
    this.plantedBug = plantedBug;
  }

  void startIfDead() {
    if (process == null || !process.alive()) {
      process = new FakeProcess(time);
      Hello hello = Hello.newBuilder().setNode(node).setIncarnation(random.nextLong()).build();
      core = new EdgeCore(process, hello, this, 1, new CompositeMeterRegistry());
      stream = null;
      dial();
    }
  }

  void heal() {
    startIfDead();
    process.thaw();
    link.speed = Link.IDEAL;
    link.trouble = 0;
    spareBytes = AMPLE_BYTES;
    lying = false;
  }

  /** How long until all that is on this node's link has arrived. */
  long backlogNanos() {
    return stream == null ? 0 : Math.max(stream.up.backlogNanos(), stream.down.backlogNanos());
  }

  long bytesReceived() {
    return stream.down.carriedBytes;
  }

  long frames() {
    return stream.up.frames + stream.down.frames;
  }

  void kill() {
    process.kill();
    breakStream();
  }

  void breakStream() {
    if (stream != null) {
      stream.hangUp();
    }
  }

  private void dial() {
    if (stream == null && coordinator.process.alive()) {
      stream = new Stream();
      core.connected(0, stream.up);
    }
    process.after(250 * Timeline.MILLI, this::dial);
  }

  /** A shard arrives whole after a random time; its transfer is not simulated. */
  @Override
  public void obtain(long version, int from) {
    process.after(
        time.jitter(50 * Timeline.MILLI),
        () -> {
          if (coordinator.process.alive() && coordinator.core.version(version).isPresent()) {
            disk.add(version);
          }
          if (disk.contains(version)) {
            LoadedShard held = samples.get((int) version - 1).shards().get(node);
            core.obtained(version, held);
          } else {
            core.unobtainable(version, null);
          }
        });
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
  public void keepOnly(Set<Long> versions) {
    disk.retainAll(versions);
  }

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

  private FromEdge lie(FromEdge truth) {
    boolean result = truth.hasPiece() || truth.hasProducts() || truth.getDecoded().hasY();
    if (!lying || !result || random.nextBoolean()) {
      return truth;
    }
    everLied = true;
    FromEdge.Builder lie = truth.toBuilder();
    if (truth.hasPiece()) {
      lie.getPieceBuilder().setEntries(garble(truth.getPiece().getEntries()));
    } else if (truth.hasProducts()) {
      garble(lie.getProductsBuilder().getProductsBuilder());
    } else if (random.nextInt(4) == 0) {
      lie.getDecodedBuilder().clearY();
    } else {
      garble(lie.getDecodedBuilder().getYBuilder());
    }
    return lie.build();
  }

  private void garble(Packed.Builder matrix) {
    matrix.setEntries(garble(matrix.getEntries()));
  }

  private ByteString garble(ByteString entries) {
    byte[] bytes = entries.toByteArray();
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    return ByteString.copyFrom(bytes, 0, bytes.length - (random.nextInt(10) == 0 ? 1 : 0));
  }

  /**
   * Joins one life of this node to one of the coordinator. The ends learn of a break separately.
   */
  private final class Stream {
    final FakeProcess here = process;
    final EdgeCore edge = core;
    final FakeProcess there = coordinator.process;
    final CoordinatorCore hub = coordinator.core;
    final FakePipe<FromEdge> up = new FakePipe<>(time, link, this::hangUp);
    final FakePipe<ToEdge> down = new FakePipe<>(time, link, this::hangUp);
    boolean broken;

    Stream() {
      up.receiver =
          message -> deliver(there, () -> hub.receive(down, plantedBug.apply(lie(message))));
      down.receiver = message -> deliver(here, () -> edge.receive(0, message));
    }

    void deliver(FakeProcess to, Runnable delivery) {
      to.run(
          () -> {
            if (!broken) {
              delivery.run();
            }
          });
    }

    void hangUp() {
      if (broken) {
        return;
      }
      broken = true;
      there.after(time.jitter(400 * Timeline.MILLI), () -> hub.ended(down));
      here.after(
          time.jitter(Timeline.MILLI),
          () -> {
            stream = null;
            edge.disconnected(0);
          });
    }
  }
}
