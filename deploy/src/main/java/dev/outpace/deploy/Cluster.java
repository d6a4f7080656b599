package dev.outpace.deploy;

import dev.outpace.client.link.Connection;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A handle on a cluster, on this machine or on others. Thread-safe. Closing it ends its user
 * processes, and the cluster too if that is temporary.
 */
public final class Cluster implements AutoCloseable {
  private final Endpoint endpoint;
  private final @Nullable Fleet fleet;
  private final UserProcesses users = new UserProcesses();
  private final List<Runnable> lastActions = new CopyOnWriteArrayList<>();
  private final Thread hook = new Thread(this::shutDown, "outpace-shutdown");
  private final Object reviving = new Object();
  private volatile List<String> revived = List.of();
  private @Nullable Connection connection;

  private Cluster(Endpoint endpoint, @Nullable Fleet fleet) {
    this.endpoint = endpoint;
    this.fleet = fleet;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /**
   * Starts the nodes that are not running, and returns once all are ready. They outlive this
   * process. If that fails or is cut short, the nodes that this call started are killed.
   */
  public static Cluster up(Path dir, ClusterSpec wanted) throws IOException {
    try (FileChannel lock = openLock(dir)) {
      lock.lock();
      Optional<ClusterSpec> recorded = ClusterSpec.recordedIn(dir);
      if (recorded.isPresent()) {
        refuseChangeWhileRunning(dir, recorded.get(), wanted);
      }
      String id =
          recorded
              .flatMap(old -> old.get("id"))
              .orElse(UUID.randomUUID().toString().substring(0, 8));
      ClusterSpec spec = wanted.withJavaOptions().with("id", id);
      spec.recordIn(dir);
      try {
        return start(dir, spec, false);
      } catch (IOException | RuntimeException e) {
        // Settings that failed must not become the defaults of the next try.
        recorded.orElse(ClusterSpec.DEFAULT.with("id", id)).recordIn(dir);
        throw e;
      }
    }
  }

  /** A new cluster whose processes and folder last only until it is closed or this process ends. */
  public static Cluster temporary(ClusterSpec spec) throws IOException {
    return start(Files.createTempDirectory("outpace-"), spec.withJavaOptions(), true);
  }

  /** A cluster that something else started. Nothing is contacted yet. */
  public static Cluster at(Endpoint endpoint) throws IOException {
    Path dir = endpoint.dir();
    Optional<ClusterSpec> spec = ClusterSpec.recordedIn(dir);
    Address address = endpoint.address();
    if (spec.isEmpty()
        || (address != null && !address.equals(Address.recordedIn(dir).orElse(null)))) {
      return new Cluster(endpoint, null);
    }
    boolean insecure = endpoint.insecure() || spec.get().insecure();
    return new Cluster(
        new Endpoint(dir, address, endpoint.credentials(), insecure),
        new Fleet(dir, spec.get().withJavaOptions(), false));
  }

  private static Cluster start(Path dir, ClusterSpec spec, boolean temporary) throws IOException {
    Fleet fleet = new Fleet(dir, spec, temporary);
    Cluster cluster =
        new Cluster(new Endpoint(dir, null, Credentials.in(dir), spec.insecure()), fleet);
    try {
      fleet.prepare();
      fleet.signal("CONT", fleet.nodes());
      List<String> dead = fleet.inState(fleet.nodes(), State.DEAD);
      fleet.start(dead);
      Duration patience = Readiness.START.plusSeconds(2L * spec.edges());
      List<String> waiting = Readiness.await(cluster, dead, patience);
      if (!waiting.isEmpty()) {
        throw new IOException(
            "After %d s, still not ready: %s; check that each can reach the coordinator at %s, and see 'outpace cluster logs'."
                .formatted(
                    patience.toSeconds(), String.join(", ", waiting), cluster.endpoint.locate()));
      }
      fleet.commitAll();
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  private static void refuseChangeWhileRunning(Path dir, ClusterSpec recorded, ClusterSpec wanted)
      throws IOException {
    List<String> changed = recorded.differences(wanted);
    if (changed.isEmpty()) {
      return;
    }
    try (Fleet old = new Fleet(dir, recorded, false)) {
      if (old.processes(old.nodes()).values().stream().anyMatch(NodeProcess::alive)) {
        throw new BadInputException(
            "The cluster in %s is running with another %s; run 'outpace cluster down' first, or choose another --dir."
                .formatted(dir, String.join(" and ", changed)));
      }
    }
  }

  /** Locked while a command starts or stops nodes, so that two never start the same one. */
  private static FileChannel openLock(Path dir) throws IOException {
    Path file = Files.createDirectories(dir.resolve("run")).resolve("lock");
    return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** A connection that is shared, and closed with this handle. */
  public synchronized Connection connection() {
    if (connection == null) {
      connection = Connection.open(endpoint);
    }
    return connection;
  }

  /** Whether the nodes were started from this cluster's folder, and so can be signalled. */
  public boolean managed() {
    return fleet != null;
  }

  /** The process of each node by its name; empty unless the cluster is managed. */
  public Map<String, NodeProcess> processes() throws IOException {
    return fleet == null ? Map.of() : fleet.processes(fleet.nodes());
  }

  /** The coordinator, then the edge nodes, of a managed cluster. */
  public List<String> nodes() {
    return fleet().nodes();
  }

  /** The last lines of a node's log, in a managed cluster. */
  public String log(String node, int lines) throws IOException {
    checkNode(node);
    return fleet().log(node, lines);
  }

  /** Lets requests in flight finish, and stops the nodes of a managed cluster. Models stay. */
  public void down() throws IOException {
    try (FileChannel lock = openLock(endpoint.dir())) {
      lock.lock();
      fleet().stop();
      Optional<ClusterSpec> spec = ClusterSpec.recordedIn(endpoint.dir());
      if (spec.isPresent()) {
        spec.get().afterDown().recordIn(endpoint.dir());
      }
    }
  }

  /** Has closing remove all that a stopped cluster keeps on other hosts, its models too. */
  public void purgeHosts() throws IOException {
    fleet().purgeHosts();
  }

  /** Throws {@link BadInputException} if this cluster cannot take the fault. */
  public void check(FaultSpec fault) throws IOException {
    Faults.check(this, fault);
  }

  /** Returns the node that was hit. Does not wait for a restarted node to be ready. */
  public String apply(FaultSpec fault) throws IOException {
    return Faults.apply(this, fault);
  }

  /** Waits until every node is ready that is not dead, paused, quarantined or on a faulty link. */
  public boolean awaitRecovery(Duration patience) throws IOException {
    return Readiness.await(this, List.of(), patience).isEmpty();
  }

  /** As {@link #awaitRecovery}, but throws with the cause, also if the last restart failed. */
  public void requireRecovery(Duration patience) throws IOException {
    List<String> waiting = Readiness.await(this, revived, patience);
    if (!waiting.isEmpty()) {
      throw new IOException(
          "After %d s, still not ready: %s; see 'outpace cluster logs'."
              .formatted(patience.toSeconds(), String.join(", ", waiting)));
    }
  }

  /**
   * Starts {@code outpace user} on the user host whose turn it is, or else here. The caller owns
   * its input and output. Ctrl-C does not reach it.
   */
  public Process startUser(int index) throws IOException {
    return users.start(index, fleet == null ? users.here() : fleet.machineOfUser(index), endpoint);
  }

  /** Why a user process ended, from its error output. */
  public String lastWordsOfUser(int index) throws IOException {
    return users.lastWords(index);
  }

  /** Runs on Ctrl-C or SIGTERM, while nodes and user processes still live. */
  public void beforeShutdown(Runnable action) {
    lastActions.add(action);
  }

  Fleet fleet() {
    if (fleet == null) {
      throw new BadInputException(
          "No cluster was started from %s; name its folder with --dir.".formatted(endpoint.dir()));
    }
    return fleet;
  }

  void checkNode(String node) {
    if (node.equals(FaultSpec.COORDINATOR)) {
      return;
    }
    int edges = fleet == null ? connection().status().getEdgesCount() : fleet.nodes().size() - 1;
    if (NodeNames.parse(node) >= edges) {
      throw new BadInputException(
          "There is no %s; this cluster has edge-1 to edge-%d.".formatted(node, edges));
    }
  }

  /** Starts those of these nodes that are dead. */
  void revive(List<String> nodes) throws IOException {
    synchronized (reviving) {
      try (FileChannel lock = openLock(endpoint.dir())) {
        lock.lock();
        List<String> dead = fleet().inState(nodes, State.DEAD);
        fleet().start(dead);
        fleet().commit(dead);
        revived = dead;
      }
    }
  }

  private void shutDown() {
    try {
      lastActions.forEach(Runnable::run);
    } finally {
      release();
    }
  }

  private synchronized void release() {
    users.close();
    if (connection != null) {
      connection.close();
      connection = null;
    }
    if (fleet != null) {
      fleet.close();
    }
  }

  @Override
  public void close() {
    release();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is shutting down, and the hook finds nothing left to do.
    }
  }
}
