package dev.outpace.edge;

import dev.outpace.coding.matrix.Kernel;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Draining;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.metrics.MetricsServer;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.v1.Hello;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The edge nodes of one JVM, which is usually one. Each has its own folder, connections, shards and
 * pace. They share the loop, the heap and the metrics port.
 */
public final class EdgeProcess implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeProcess.class);

  /**
   * A file of this name in a node's folder asks for that node alone to stop, which no signal can.
   * It is deleted once the node has.
   */
  private static final String STOP_REQUEST = "stop";

  private final Path dir;
  private final NettyLoop loop;
  private final MetricsServer metrics;
  private final Map<Integer, EdgeNode> nodes = new ConcurrentSkipListMap<>();

  /** Shards come one at a time, so that no two are both promised the same free heap. */
  private final ExecutorService fetching = Executors.newSingleThreadExecutor();

  /** Starts these nodes, counted from 0. Each dials each coordinator until that answers. */
  public EdgeProcess(Endpoint endpoint, List<Integer> numbers, int threads, Address metricsAddress)
      throws IOException {
    dir = endpoint.dir();
    Map<Integer, FolderLock> locks = new LinkedHashMap<>();
    for (int node : numbers) {
      locks.put(node, new FolderLock(folderOf(node)));
      Files.deleteIfExists(folderOf(node).resolve(STOP_REQUEST));
    }
    int cores = Runtime.getRuntime().availableProcessors();
    loop = NettyLoop.haltingOnBugs(Math.max(threads, Math.min(numbers.size(), cores)));
    metrics = MetricsServer.bind(metricsAddress);
    Hello hello =
        Hello.newBuilder()
            .setPid(ProcessHandle.current().pid())
            .setIncarnation(new SecureRandom().nextLong())
            .setMetricsUrl(metrics.url())
            .setKernel(Kernel.best().name())
            .setHeapBytes(Runtime.getRuntime().maxMemory())
            .build();
    SharedHeap heap = new SharedHeap(hello.getHeapBytes(), nodes::size);
    EdgeNode.Shared shared = new EdgeNode.Shared(endpoint, loop, fetching, heap, hello, threads);
    for (Map.Entry<Integer, FolderLock> each : locks.entrySet()) {
      int node = each.getKey();
      MeterRegistry meters = numbers.size() == 1 ? metrics.registry() : labelled(node);
      nodes.put(node, new EdgeNode(shared, node, folderOf(node), each.getValue(), meters));
    }
    metrics.serve(() -> loop.ask(() -> nodes.values().stream().allMatch(EdgeNode::ready)));
    Kernel.fallbackReason().ifPresent(why -> LOG.warn("Using the plain kernel: {}", why));
    LOG.info(
        "{} {} with kernel {}; metrics at {}",
        String.join(", ", numbers.stream().map(NodeNames::of).toList()),
        numbers.size() == 1 ? "runs" : "run",
        hello.getKernel(),
        metrics.url());
    nodes.values().forEach(EdgeNode::dial);
  }

  private MeterRegistry labelled(int node) {
    CompositeMeterRegistry own = new CompositeMeterRegistry();
    own.config().commonTags("node", NodeNames.of(node));
    return own.add(metrics.registry());
  }

  public Path folderOf(int node) {
    return dir.resolve(NodeNames.of(node));
  }

  /** Stops the nodes that have been asked to, and returns those that are left. */
  public synchronized List<Integer> heedStopRequests() throws IOException {
    for (int node : List.copyOf(nodes.keySet())) {
      Path request = folderOf(node).resolve(STOP_REQUEST);
      if (Files.exists(request)) {
        stop(List.of(nodes.remove(node)));
        LOG.info("{} has stopped.", NodeNames.of(node));
        Files.deleteIfExists(request);
      }
    }
    return List.copyOf(nodes.keySet());
  }

  private void stop(Collection<EdgeNode> leaving) throws IOException {
    Draining.await(() -> loop.ask(() -> leaving.stream().allMatch(EdgeNode::idle)));
    for (EdgeNode node : leaving) {
      node.close();
    }
  }

  /** Finishes the work in hand, then stops. */
  @Override
  public synchronized void close() throws IOException {
    stop(nodes.values());
    fetching.shutdownNow();
    loop.close();
    metrics.close();
  }
}
