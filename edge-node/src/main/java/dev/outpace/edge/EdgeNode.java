package dev.outpace.edge;

import dev.outpace.coding.matrix.Kernel;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Draining;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.metrics.MetricsServer;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.v1.Hello;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running edge node: the core, with its disk, sockets and clock. */
public final class EdgeNode implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeNode.class);

  private final FolderLock lock;
  private final NettyLoop loop;
  private final MetricsServer metrics;
  private final Diallers diallers;
  private final ShardFetcher shards;
  private final EdgeCore core;

  /**
   * Starts node number {@code node}, counted from 0. It dials each coordinator until that answers.
   */
  public EdgeNode(Endpoint endpoint, int node, int threads, Address metricsAddress)
      throws IOException {
    Path folder = endpoint.dir().resolve(NodeNames.of(node));
    lock = new FolderLock(folder);
    lock.announce();
    loop = NettyLoop.haltingOnBugs(threads);
    metrics = MetricsServer.bind(metricsAddress);
    Hello hello =
        Hello.newBuilder()
            .setNode(node)
            .setPid(ProcessHandle.current().pid())
            .setIncarnation(new SecureRandom().nextLong())
            .setMetricsUrl(metrics.url())
            .setKernel(Kernel.best().name())
            .setHeapBytes(Runtime.getRuntime().maxMemory())
            .build();
    diallers = new Diallers(loop, endpoint, new Traffic(metrics.registry()));
    ShardStore store =
        new ShardStore(folder, node, new ShardHeap(Runtime.getRuntime().maxMemory()));
    shards = new ShardFetcher(store, new WitnessFile(folder), endpoint, loop, this::tellCore);
    core = new EdgeCore(loop, hello, shards, threads, metrics.registry());
    metrics.serve(() -> loop.ask(core::ready));
    Kernel.fallbackReason().ifPresent(why -> LOG.warn("Using the plain kernel: {}", why));
    LOG.info(
        "{} runs with kernel {}; metrics at {}",
        NodeNames.of(node),
        hello.getKernel(),
        metrics.url());
    tellCore(diallers::tick);
  }

  private void tellCore(Consumer<EdgeCore> event) {
    loop.run(() -> event.accept(core));
  }

  /** Finishes the work in hand, then stops. */
  @Override
  public void close() throws IOException {
    Draining.await(() -> loop.ask(core::idle));
    diallers.close();
    shards.close();
    loop.close();
    metrics.close();
    lock.close();
  }
}
