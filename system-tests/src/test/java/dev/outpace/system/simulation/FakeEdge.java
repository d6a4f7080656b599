package dev.outpace.system.simulation;

import com.google.protobuf.ByteString;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.edge.EdgeCore;
import dev.outpace.edge.LoadedShard;
import dev.outpace.edge.ShardSource;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The real edge core, with a disk, a dialler and, on demand, a habit of lying. */
final class FakeEdge implements ShardSource {
  private final Timeline time;
  private final SplittableRandom random;
  private final int node;
  private final FakeCoordinator coordinator;
  private final List<Sample> samples;
  private final UnaryOperator<FromEdge> plantedBug;
  final Set<Long> disk = new HashSet<>();
  FakeProcess process;
  EdgeCore core;

  /** The chance that a message is lost, and that one is repeated. */
  double trouble;

  boolean lying;
  boolean everLied;
  private Stream stream;

  FakeEdge(
      Timeline time,
      SplittableRandom random,
      int node,
      FakeCoordinator coordinator,
      List<Sample> samples,
      UnaryOperator<FromEdge> plantedBug) {
    this.time = time;
    this.random = random;
    this.node = node;
    this.coordinator = coordinator;
    this.samples = samples;
    this.plantedBug = plantedBug;
  }

  void startIfDead() {
    if (process == null || !process.alive()) {
      process = new FakeProcess(time, random);
      Hello hello = Hello.newBuilder().setNode(node).setIncarnation(random.nextLong()).build();
      core = new EdgeCore(process, hello, this, 1, new CompositeMeterRegistry());
      stream = null;
      dial();
    }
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
      core.connected(stream.up);
    }
    process.after(250 * Timeline.MILLI, this::dial);
  }

  @Override
  public void obtain(long version) {
    process.after(
        random.nextLong(50 * Timeline.MILLI),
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
  public void keepOnly(Set<Long> versions) {
    disk.retainAll(versions);
  }

  @Override
  public long spareBytes() {
    return 1 << 30;
  }

  @Override
  public long fetchedBytes() {
    return 0;
  }

  private FromEdge lie(FromEdge truth) {
    if (!lying || !(truth.hasProducts() || truth.getDecoded().hasY()) || random.nextBoolean()) {
      return truth;
    }
    everLied = true;
    FromEdge.Builder lie = truth.toBuilder();
    if (truth.hasProducts()) {
      garble(lie.getProductsBuilder().getProductsBuilder());
    } else if (random.nextInt(4) == 0) {
      lie.getDecodedBuilder().clearY();
    } else {
      garble(lie.getDecodedBuilder().getYBuilder());
    }
    return lie.build();
  }

  private void garble(Packed.Builder matrix) {
    byte[] bytes = matrix.getEntries().toByteArray();
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    matrix.setEntries(
        ByteString.copyFrom(bytes, 0, bytes.length - (random.nextInt(10) == 0 ? 1 : 0)));
  }

  /**
   * Joins one life of this node to one of the coordinator. The ends learn of a break separately.
   */
  private final class Stream {
    final FakeProcess here = process;
    final EdgeCore edge = core;
    final FakeProcess there = coordinator.process;
    final CoordinatorCore hub = coordinator.core;
    final FakePipe<FromEdge> up = new FakePipe<>(time, random, () -> trouble, this::hangUp);
    final FakePipe<ToEdge> down = new FakePipe<>(time, random, () -> trouble, this::hangUp);
    boolean broken;

    Stream() {
      up.receiver =
          message -> deliver(there, () -> hub.receive(down, plantedBug.apply(lie(message))));
      down.receiver = message -> deliver(here, () -> edge.receive(message));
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
      there.after(random.nextLong(400 * Timeline.MILLI), () -> hub.ended(down));
      here.after(
          random.nextLong(Timeline.MILLI),
          () -> {
            stream = null;
            edge.disconnected();
          });
    }
  }
}
