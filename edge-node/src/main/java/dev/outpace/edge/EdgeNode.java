package dev.outpace.edge;

import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.v1.Hello;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** A running edge node: the core, with its disk, sockets and clock. */
final class EdgeNode implements Closeable {
  /** What all nodes of an {@link EdgeProcess} are given. The hello lacks the node's number. */
  record Shared(
      Endpoint endpoint,
      NettyLoop loop,
      Executor fetching,
      SharedHeap heap,
      Hello hello,
      int threads) {}

  private final FolderLock lock;
  private final NettyLoop loop;
  private final Diallers diallers;
  private final ShardFetcher shards;
  private final EdgeCore core;

  EdgeNode(Shared shared, int node, Path folder, FolderLock lock, MeterRegistry meters)
      throws IOException {
    this.lock = lock;
    lock.announce();
    loop = shared.loop();
    diallers = new Diallers(loop, shared.endpoint(), NodeNames.of(node), new Traffic(meters));
    ShardStore store = new ShardStore(folder, node, new ShardHeap(shared.heap()));
    shards = new ShardFetcher(store, new WitnessFile(folder), shared, this::tellCore);
    Hello hello = shared.hello().toBuilder().setNode(node).build();
    core = new EdgeCore(loop, hello, shards, shared.threads(), meters);
  }

  void dial() {
    tellCore(diallers::tick);
  }

  private void tellCore(Consumer<EdgeCore> event) {
    loop.run(() -> event.accept(core));
  }

  /** For the loop's thread. */
  boolean ready() {
    return core.ready();
  }

  /** For the loop's thread. */
  boolean idle() {
    return core.idle();
  }

  /** Nothing on the loop refers to the node for long after this, so its shards leave the heap. */
  @Override
  public void close() throws IOException {
    diallers.close();
    shards.close();
    lock.close();
  }
}
