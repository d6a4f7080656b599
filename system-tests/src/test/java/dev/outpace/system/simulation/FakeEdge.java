package dev.outpace.system.simulation;

import com.google.protobuf.ByteString;
import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.edge.EdgeCore;
import dev.outpace.edge.LoadedShard;
import dev.outpace.edge.ShardSource;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Packed;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.ToEdge;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;

/** The real edge core, with a disk, a dialler and, on demand, a habit of lying. */
final class FakeEdge implements ShardSource {
  private static final long AMPLE_BYTES = 1 << 30;

  private final Timeline time;
  private final SplittableRandom random;
  private final int node;
  private final List<? extends FakeHub> coordinators;
  private final List<Sample> samples;
  UnaryOperator<FromEdge> plantedBug;
  final Set<Long> disk = new HashSet<>();
  FakeProcess process;
  EdgeCore core;

  final FakeLink link = new FakeLink();
  long spareBytes = AMPLE_BYTES;
  boolean lying;
  boolean lyingAsDecoder;
  boolean everLied;
  boolean diskFull;

  /** The coordinators with which no frame is exchanged. */
  final BitSet cutOff = new BitSet();

  /** Hears of each shard that is removed from the disk. */
  LongConsumer onDrop = version -> {};

  /** Hears of each message that the node gets, and of when its process was started. */
  ObjLongConsumer<ToEdge> onMessage = (message, bornNanos) -> {};

  private long bornNanos;
  private final Stream[] streams;
  RevisionId witnessed = RevisionId.getDefaultInstance();

  FakeEdge(
      Timeline time,
      int node,
      List<? extends FakeHub> coordinators,
      List<Sample> samples,
      UnaryOperator<FromEdge> plantedBug) {
    this.time = time;
    this.random = time.random;
    this.node = node;
    this.coordinators = coordinators;
    streams = new Stream[coordinators.size()];
    this.samples = samples;
    this.plantedBug = plantedBug;
  }

  void startIfDead() {
    if (process == null || !process.alive()) {
      process = new FakeProcess(time);
      bornNanos = time.now();
      Hello hello = Hello.newBuilder().setNode(node).setIncarnation(random.nextLong()).build();
      core = new EdgeCore(process, hello, this, 1, new CompositeMeterRegistry());
      Arrays.fill(streams, null);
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
    lyingAsDecoder = false;
    cutOff.clear();
  }

  /** How long until all that is on this node's link has arrived. */
  long backlogNanos() {
    return open().stream()
        .mapToLong(stream -> Math.max(stream.up.backlogNanos(), stream.down.backlogNanos()))
        .max()
        .orElse(0);
  }

  long bytesReceived() {
    return open().stream().mapToLong(stream -> stream.down.carriedBytes).sum();
  }

  long frames() {
    return open().stream().mapToLong(stream -> stream.up.frames + stream.down.frames).sum();
  }

  private List<Stream> open() {
    return Arrays.stream(streams).filter(Objects::nonNull).toList();
  }

  void kill() {
    process.kill();
    breakStream();
  }

  void wipe() {
    kill();
    disk.clear();
    witnessed = RevisionId.getDefaultInstance();
  }

  void breakStream() {
    open().forEach(Stream::hangUp);
  }

  void breakStream(int coordinator) {
    if (streams[coordinator] != null) {
      streams[coordinator].hangUp();
    }
  }

  private void dial() {
    for (int to = 0; to < streams.length; to++) {
      if (streams[to] == null && coordinators.get(to).alive() && !cutOff.get(to)) {
        streams[to] = new Stream(to);
        core.connected(to, streams[to].up);
      }
    }
    process.after(250 * Timeline.MILLI, this::dial);
  }

  /** A shard arrives whole after a random time; its transfer is not simulated. */
  @Override
  public void obtain(long version, int from) {
    process.after(
        time.jitter(50 * Timeline.MILLI),
        () -> {
          if (diskFull && !disk.contains(version)) {
            core.unobtainable(version, "The disk is full.");
            return;
          }
          FakeHub source = coordinators.get(from);
          if (source.alive() && !cutOff.get(from) && source.core.version(version).isPresent()) {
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
    process.after(
        time.jitter(10 * Timeline.MILLI),
        () -> {
          witnessed = Revisions.supersedes(confirmed, witnessed) ? confirmed : witnessed;
          core.report();
        });
  }

  @Override
  public void keepOnly(Set<Long> versions) {
    disk.stream().filter(version -> !versions.contains(version)).forEach(onDrop::accept);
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
    boolean tempted = (lying && result) || (lyingAsDecoder && truth.getDecoded().hasY());
    if (!tempted || random.nextBoolean()) {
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

  /** Joins one life of this node to one of a coordinator. The ends learn of a break separately. */
  private final class Stream {
    final FakeProcess here = process;
    final EdgeCore edge = core;
    final FakeProcess there;
    final CoordinatorCore hub;
    final int coordinator;
    final FakePipe<FromEdge> up = new FakePipe<>(time, link, this::hangUp);
    final FakePipe<ToEdge> down = new FakePipe<>(time, link, this::hangUp);
    boolean broken;

    boolean greeted;

    Stream(int coordinator) {
      this.coordinator = coordinator;
      there = coordinators.get(coordinator).process;
      hub = coordinators.get(coordinator).core;
      up.receiver =
          message -> deliver(there, () -> hub.receive(down, plantedBug.apply(lie(message))));
      down.receiver =
          message ->
              deliver(
                  here,
                  () -> {
                    onMessage.accept(message, bornNanos);
                    edge.receive(coordinator, message);
                  });
    }

    void deliver(FakeProcess to, Runnable delivery) {
      to.run(
          () -> {
            // A stream whose first frame is lost is a stream that never opened.
            if (!broken && !(greeted && cutOff.get(coordinator))) {
              greeted = true;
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
            streams[coordinator] = null;
            edge.disconnected(coordinator);
          });
    }
  }
}
