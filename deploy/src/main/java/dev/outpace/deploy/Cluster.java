package dev.outpace.deploy;

import dev.outpace.client.link.Connection;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.ClusterFolder;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A handle on a cluster, on this machine or on others. Thread-safe. Closing it ends its user
 * processes, and the cluster too if that is temporary.
 */
public final class Cluster implements AutoCloseable {
  private final Endpoint endpoint;
  private final @Nullable Fleet fleet;
  private final Coordinators coordinators = new Coordinators(this);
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
    return up(dir, wanted, Resizer.quiet(wanted.edges()));
  }

  /** As above. If the folder had another number of edge nodes, {@code resizer} moves its models. */
  public static Cluster up(Path dir, ClusterSpec wanted, Resizer resizer) throws IOException {
    return Startup.lasting(dir, wanted, resizer);
  }

  /** A new cluster whose processes and folder last only until it is closed or this process ends. */
  public static Cluster temporary(ClusterSpec spec) throws IOException {
    return Startup.start(Files.createTempDirectory("outpace-"), spec.withJavaOptions(), true);
  }

  /**
   * Whether a coordinator may run for this folder. False if none was ever started from it, or if it
   * was started on this machine and has ended.
   */
  public static boolean mayRunIn(Path dir) throws IOException {
    return !ClusterFolder.coordinatorsOf(dir).isEmpty();
  }

  /** A cluster that something else started. Nothing is contacted yet. */
  public static Cluster at(Endpoint endpoint) throws IOException {
    Path dir = endpoint.dir();
    Optional<ClusterSpec> spec = ClusterSpec.recordedIn(dir);
    List<Address> addresses = endpoint.addresses();
    if (spec.isEmpty() || !recordedAddresses(dir).containsAll(addresses)) {
      return new Cluster(endpoint, null);
    }
    ClusterFolder.refuseCopy(dir);
    boolean insecure = endpoint.insecure() || spec.get().insecure();
    return new Cluster(
        new Endpoint(dir, addresses, endpoint.credentials(), insecure),
        new Fleet(dir, spec.get().withJavaOptions(), false));
  }

  private static List<Address> recordedAddresses(Path dir) throws IOException {
    List<Address> addresses = new ArrayList<>();
    for (String name : ClusterFolder.recordedCoordinators(dir)) {
      Address.recordedIn(dir, name).ifPresent(addresses::add);
    }
    return addresses;
  }

  /** A handle on the nodes of a fleet, which it closes. */
  static Cluster over(Fleet fleet, Path dir, ClusterSpec spec) {
    return new Cluster(new Endpoint(dir, List.of(), Credentials.in(dir), spec.insecure()), fleet);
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

  /** Each coordinator by itself, where {@link #connection} goes to any that serves. */
  public Coordinators coordinators() {
    return coordinators;
  }

  /** Whether the nodes were started from this cluster's folder, and so can be signalled. */
  public boolean managed() {
    return fleet != null;
  }

  /**
   * The process of each node by its name; empty unless the cluster is managed. A coordinator that
   * was started by hand is left out.
   */
  public Map<String, NodeProcess> processes() throws IOException {
    if (fleet == null) {
      return Map.of();
    }
    Map<String, NodeProcess> processes = new HashMap<>(fleet.processes(fleet.nodes()));
    for (String name : fleet.coordinators()) {
      processes.computeIfPresent(
          name,
          (node, ours) ->
              ours.state() == State.DEAD && ClusterFolder.servedHere(endpoint.dir(), node)
                  ? null
                  : ours);
    }
    return processes;
  }

  /** The coordinators, then the edge nodes, of a managed cluster. */
  public List<String> nodes() {
    return fleet().nodes();
  }

  /** The same, in groups that share a process, or that will when they are started. */
  public Collection<List<String>> nodesByProcess() throws IOException {
    return fleet().byProcess(nodes());
  }

  /** The last lines of a node's log, in a managed cluster. */
  public String log(String node, int lines) throws IOException {
    checkNode(node);
    return fleet().log(node, lines);
  }

  /** Why the process of this node ended, if the cluster is managed and the node's log says. */
  public Optional<String> causeOfDeath(String node) throws IOException {
    return fleet == null ? Optional.empty() : fleet.causeOfDeath(node);
  }

  /** Lets requests in flight finish, and stops the nodes of a managed cluster. Models stay. */
  public void down() throws IOException {
    down(false);
  }

  /** As {@link #down}, and removes all that the cluster keeps on other hosts, its models too. */
  public void purge() throws IOException {
    down(true);
  }

  /** The settings are read under the lock, since a resize may add nodes while this waits for it. */
  private void down(boolean purge) throws IOException {
    Path dir = fleet().dir();
    FileChannel lock = StartLock.take(dir);
    try (lock) {
      ClusterSpec spec = ClusterSpec.requiredIn(dir);
      try (Fleet current = new Fleet(dir, spec, false)) {
        current.stop();
        spec.afterDown().recordIn(dir);
        if (purge) {
          current.purgeHosts();
        }
      }
    }
  }

  /** Throws {@link BadInputException} if this cluster cannot take the fault. */
  public void check(FaultSpec fault) throws IOException {
    Faults.check(this, fault);
  }

  /** Does not wait for a restarted node to be ready. */
  public FaultTarget apply(FaultSpec fault) throws IOException {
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

  void checkNode(String node) throws IOException {
    if (node.startsWith(NodeNames.COORDINATOR)) {
      coordinators.check(node);
      return;
    }
    int edges = fleet == null ? connection().status().getEdgesCount() : fleet.edges().size();
    if (NodeNames.parse(node) >= edges) {
      throw new BadInputException(
          "There is no %s; this cluster has edge-1 to edge-%d.".formatted(node, edges));
    }
  }

  /** Starts those of these nodes that have no process. */
  void revive(List<String> nodes) throws IOException {
    synchronized (reviving) {
      FileChannel lock = StartLock.take(endpoint.dir());
      try (lock) {
        List<String> wanted = new ArrayList<>(nodes);
        // A resize may have retired some since this handle was made.
        ClusterSpec.recordedIn(endpoint.dir())
            .ifPresent(now -> wanted.removeAll(ResizedFleet.names(now.edges(), Limits.EDGES)));
        List<String> dead = Readiness.missing(this, wanted);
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
