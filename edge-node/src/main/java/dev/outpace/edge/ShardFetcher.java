package dev.outpace.edge;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.RevisionId;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets shards from the node's own disk or else from a coordinator, off the loop's thread. Each
 * transfer has a connection of its own, so that no order or heartbeat waits behind a shard.
 */
final class ShardFetcher implements ShardSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShardFetcher.class);

  private final Executor thread;
  private final AtomicLong fetchedBytes = new AtomicLong();
  private final ShardStore store;
  private final WitnessFile witnessFile;
  private final Endpoint cluster;
  private final NettyLoop loop;
  private final Consumer<Consumer<EdgeCore>> tellCore;

  /** How often the transfers from each coordinator were broken off. */
  private final Map<Integer, Integer> stops = new ConcurrentHashMap<>();

  private volatile Set<Long> wanted = Set.of();
  private volatile boolean closed;

  ShardFetcher(
      ShardStore store,
      WitnessFile witnessFile,
      EdgeNode.Shared shared,
      Consumer<Consumer<EdgeCore>> tellCore) {
    this.store = store;
    this.witnessFile = witnessFile;
    this.cluster = shared.endpoint();
    this.loop = shared.loop();
    this.thread = shared.fetching();
    this.tellCore = tellCore;
  }

  @Override
  public void obtain(long version, int coordinator) {
    int stopsBefore = stops.getOrDefault(coordinator, 0);
    BooleanSupplier goOn =
        () ->
            !closed
                && wanted.contains(version)
                && stops.getOrDefault(coordinator, 0) == stopsBefore;
    inTurn(
        () -> {
          try {
            Optional<LoadedShard> stored = store.read(version, fetchedBytes::addAndGet);
            LoadedShard held =
                stored.isPresent() ? stored.get() : fetch(version, coordinator, goOn);
            tellCore.accept(core -> core.obtained(version, held));
          } catch (StatusRuntimeException e) {
            boolean lasting = e.getStatus().getCode() == Status.Code.DATA_LOSS;
            LOG.warn(
                "{} could not fetch shard {}: {}", store.name(), Ids.show(version), e.getMessage());
            tellCore.accept(
                core ->
                    core.unobtainable(version, lasting ? e.getStatus().getDescription() : null));
          } catch (IOException | RuntimeException e) {
            store.giveUp(version);
            String cause = e instanceof IOException io ? IoErrors.describe(io) : e.toString();
            LOG.warn("{} cannot hold shard {}: {}", store.name(), Ids.show(version), cause);
            tellCore.accept(core -> core.unobtainable(version, cause));
          }
        });
  }

  /** The thread outlasts this node, whose folder must be left alone once it has stopped. */
  private void inTurn(Runnable task) {
    if (!closed) {
      thread.execute(
          () -> {
            if (!closed) {
              task.run();
            }
          });
    }
  }

  private LoadedShard fetch(long version, int coordinator, BooleanSupplier goOn)
      throws IOException {
    IncomingShard shard = store.incoming(version);
    try (CoordinatorConnection connection = dial(coordinator)) {
      new ShardDownload(ShardDownload.PATIENCE, goOn, fetchedBytes::addAndGet)
          .fill(shard, connection.stub());
    }
    return store.commit(version);
  }

  /** A coordinator that cannot be found is no fault of this node's disk or heap. */
  private CoordinatorConnection dial(int coordinator) {
    try {
      List<Endpoint> known = cluster.each();
      return CoordinatorConnection.openForDownload(
          known.get(Math.min(coordinator, known.size() - 1)), loop);
    } catch (IOException | BadInputException e) {
      throw Status.UNAVAILABLE.withDescription(e.getMessage()).withCause(e).asRuntimeException();
    }
  }

  @Override
  public void stopFetchingFrom(int coordinator) {
    stops.merge(coordinator, 1, Integer::sum);
  }

  @Override
  public RevisionId witnessed() {
    return witnessFile.latest();
  }

  @Override
  public void witness(RevisionId confirmed) {
    witnessFile.store(confirmed, () -> tellCore.accept(EdgeCore::report));
  }

  @Override
  public void keepOnly(Set<Long> versions) {
    wanted = versions;
    inTurn(
        () -> {
          try {
            store.keepOnly(versions);
          } catch (IOException e) {
            LOG.warn("Could not remove an old shard: {}", IoErrors.describe(e));
          }
        });
  }

  @Override
  public long spareBytes() {
    return store.heap().spareBytes();
  }

  @Override
  public long roomBytes() {
    return store.heap().roomBytes();
  }

  @Override
  public long fetchedBytes() {
    return fetchedBytes.get() + store.heap().shared().buildingNanos();
  }

  @Override
  public void close() {
    closed = true;
    witnessFile.close();
  }
}
