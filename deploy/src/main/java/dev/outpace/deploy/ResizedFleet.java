package dev.outpace.deploy;

import dev.outpace.client.OutpaceException;
import dev.outpace.coding.model.Link;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.EdgeStatus;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a managed cluster during a resize. The folder's settings name a node from before it
 * can outlive this process until after it has stopped, so {@code cluster down} always finds it.
 *
 * <p>The folder is locked only while nodes start or stop. In between, a node that dies can be
 * brought back.
 */
final class ResizedFleet implements ResizedNodes {
  private final Cluster cluster;
  private final Path dir;
  private final UnaryOperator<ClusterSpec> change;
  private final int edges;
  private final Consumer<String> notices;
  private @Nullable FileChannel lock;
  private @Nullable Start start;

  /** The nodes that this run has started, and not yet kept. */
  private record Start(
      ClusterSpec old, ClusterSpec spec, Cluster cluster, List<String> nodes, boolean shipped) {}

  ResizedFleet(
      Cluster cluster, UnaryOperator<ClusterSpec> change, int edges, Consumer<String> notices) {
    this.cluster = cluster;
    this.dir = cluster.endpoint().dir();
    this.change = change;
    this.edges = edges;
    this.notices = notices;
  }

  @Override
  public void start() throws IOException {
    close();
    lock = StartLock.take(dir);
    try {
      startMissing();
    } catch (OutpaceException e) {
      // The cluster may have been brought down, and 'cluster up' then needs the lock.
      close();
      throw e;
    }
  }

  private void startMissing() throws IOException {
    ClusterSpec old = ClusterSpec.requiredIn(dir);
    ClusterSpec resized = resized(old);
    // The retiring nodes' hosts are needed to the end.
    ClusterSpec spec = edges < old.edges() ? old : resized;
    Cluster whole = Cluster.over(new Fleet(dir, spec.withJavaOptions(), false), dir, spec);
    start = new Start(old, spec, whole, List.of(), false);
    Set<String> spares = spares();
    List<String> needed = names(0, edges).stream().filter(id -> !spares.contains(id)).toList();
    List<String> missing = Readiness.missing(whole, needed);
    if (!missing.isEmpty() || !spec.differences(old).isEmpty()) {
      whole.fleet().prepare();
      start = new Start(old, spec, whole, missing, true);
    }
    if (!missing.isEmpty()) {
      notices.accept("Starting " + String.join(", ", missing) + ".");
      whole.fleet().start(missing);
    }
  }

  private ClusterSpec resized(ClusterSpec old) throws IOException {
    ClusterSpec wanted = change.apply(old).withEdges(edges);
    wanted = wanted.withLink(Link.resized(wanted.link().orElse("none"), edges));
    Set<String> movable = new HashSet<>();
    if (edges >= old.edges() && old.differences(wanted).contains("--hosts")) {
      try (Fleet fleet = new Fleet(dir, old, false)) {
        movable.addAll(names(0, old.edges()));
        fleet
            .processes(names(0, old.edges()))
            .forEach((node, process) -> movable.removeIf(id -> id.equals(node) && process.alive()));
      }
    }
    return Places.after(old, wanted, movable);
  }

  @Override
  public void checkStarted() throws IOException {
    if (start != null) {
      Fleet fleet = start.cluster().fleet();
      List<String> dead = fleet.inState(start.nodes(), State.DEAD);
      if (!dead.isEmpty()) {
        throw fleet.failedStart(dead.get(0));
      }
    }
  }

  @Override
  public void keep() throws IOException {
    Start started = Objects.requireNonNull(start);
    record(started.old(), started.spec());
    if (started.shipped()) {
      started.cluster().fleet().commitAll();
    }
    start = null;
    started.cluster().close();
  }

  @Override
  public void sized() throws IOException {
    close();
  }

  @Override
  public void stop() throws IOException {
    FileChannel held = StartLock.take(dir);
    try (held) {
      if (cluster.connection().status().getSize() != edges) {
        throw new IOException("Another resize has taken over; see 'outpace cluster status'.");
      }
      ClusterSpec old = ClusterSpec.requiredIn(dir);
      if (edges >= old.edges()) {
        return;
      }
      ClusterSpec spec = resized(old);
      retire(dir, old, names(edges, old.edges()), spares(), notices);
      if (old.differences(spec).contains("--hosts")) {
        try (Fleet fleet = new Fleet(dir, spec, false)) {
          fleet.prepare();
          fleet.commitAll();
        }
      }
      record(old, spec);
    }
  }

  /**
   * Stops these nodes and removes their folders; their logs stay. A host that is down costs only a
   * notice, since that is a usual reason to retire its nodes.
   *
   * @param live those that have joined, and so were started by hand if they have no process here
   */
  static void retire(
      Path dir, ClusterSpec spec, List<String> nodes, Set<String> live, Consumer<String> notices)
      throws IOException {
    try (Fleet fleet = new Fleet(dir, spec, false)) {
      List<String> foreign =
          fleet.inState(nodes, State.DEAD).stream().filter(live::contains).toList();
      foreign.forEach(
          node ->
              notices.accept(node + " is retired, but was started by hand; it can be stopped."));
      Tasks.forAll(
          nodes.stream()
              .filter(node -> !foreign.contains(node))
              .collect(Collectors.groupingBy(fleet::machineOf))
              .values(),
          there -> {
            try {
              fleet.retire(there);
              there.forEach(node -> notices.accept("Retired " + node + "."));
            } catch (IOException e) {
              there.forEach(
                  node ->
                      notices.accept(
                          "%s is retired, but its process and folder may remain. %s"
                              .formatted(node, e.getMessage())));
            }
          });
    }
  }

  /** Clears the hosts that are left out first, as no later command would know of them. */
  private void record(ClusterSpec old, ClusterSpec spec) throws IOException {
    List<Host> staying = spec.hosts().map(Hosts::all).orElse(List.of());
    Tasks.forAll(
        old.hosts().map(Hosts::all).orElse(List.of()).stream()
            .filter(host -> staying.stream().noneMatch(other -> Places.same(host, other)))
            .toList(),
        host -> {
          try (Machine machine = Machine.remote(host, old, false)) {
            machine.ask("adopt", machine.folder());
          } catch (IOException e) {
            notices.accept(
                "The cluster's files and credentials remain on %s. %s"
                    .formatted(host.name(), e.getMessage()));
          }
        });
    spec.recordIn(dir);
  }

  private Set<String> spares() {
    return Set.copyOf(
        cluster.connection().status().getSparesList().stream().map(EdgeStatus::getId).toList());
  }

  static List<String> names(int from, int to) {
    return IntStream.range(from, to).mapToObj(NodeNames::of).toList();
  }

  @Override
  public void close() throws IOException {
    Start undone = start;
    FileChannel held = lock;
    start = null;
    lock = null;
    try (held;
        Cluster whole = undone == null ? null : undone.cluster()) {
      if (undone != null && whole != null) {
        List<String> added = names(undone.old().edges(), edges);
        for (String node : undone.nodes().stream().filter(added::contains).toList()) {
          whole.fleet().kill(List.of(node));
          whole.fleet().wipe(node);
        }
      }
    }
  }
}
