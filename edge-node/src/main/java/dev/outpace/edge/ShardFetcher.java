package dev.outpace.edge;

import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.ShardRequest;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets shards from the node's own disk or else from the coordinator, off the loop's thread. */
final class ShardFetcher implements ShardSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShardFetcher.class);

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final ShardStore store;
  private final int node;
  private final Dialler dialler;
  private final Consumer<Consumer<EdgeCore>> tellCore;

  ShardFetcher(ShardStore store, int node, Dialler dialler, Consumer<Consumer<EdgeCore>> tellCore) {
    this.store = store;
    this.node = node;
    this.dialler = dialler;
    this.tellCore = tellCore;
  }

  @Override
  public void obtain(long version) {
    thread.execute(
        () -> {
          try {
            Optional<LoadedShard> stored = store.read(version);
            LoadedShard held = stored.isPresent() ? stored.get() : fetch(version);
            tellCore.accept(core -> core.obtained(version, held));
          } catch (StatusRuntimeException e) {
            boolean lasting = e.getStatus().getCode() == Status.Code.DATA_LOSS;
            LOG.warn("Could not fetch shard {}: {}", Ids.show(version), e.getMessage());
            tellCore.accept(
                core ->
                    core.unobtainable(version, lasting ? e.getStatus().getDescription() : null));
          } catch (IOException | RuntimeException e) {
            String cause = e instanceof IOException io ? IoErrors.describe(io) : e.toString();
            LOG.warn("Cannot hold shard {}: {}", Ids.show(version), cause);
            tellCore.accept(core -> core.unobtainable(version, cause));
          }
        });
  }

  private LoadedShard fetch(long version) throws IOException {
    ShardRequest request = ShardRequest.newBuilder().setVersion(version).setNode(node).build();
    // Closing the context ends the transfer if storing fails half way.
    try (Context.CancellableContext transfer = Context.ROOT.withCancellation()) {
      Context outer = transfer.attach();
      try {
        return store.receive(dialler.blockingStub().fetchShard(request));
      } finally {
        transfer.detach(outer);
      }
    }
  }

  @Override
  public void keepOnly(Set<Long> versions) {
    thread.execute(
        () -> {
          try {
            store.keepOnly(versions);
          } catch (IOException e) {
            LOG.warn("Could not remove an old shard: {}", IoErrors.describe(e));
          }
        });
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
