package dev.outpace.deploy;

import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * The processes of a cluster that is started from a folder, and the machines they are on. Edge
 * nodes share a process if they are dealt to the same one and are started together, so those that a
 * resize adds get processes of their own.
 */
final class Fleet implements AutoCloseable {
  private final Path dir;
  private final ClusterSpec spec;
  private final boolean temporary;
  private final Machine local;
  private final Map<Host, Machine> remotes = new LinkedHashMap<>();
  private final Map<String, Machine> places = new LinkedHashMap<>();
  private final List<Machine> userPlaces;
  private final int[] dealtTo;

  private interface Action {
    void take(Machine machine, List<String> nodes) throws IOException;
  }

  Fleet(Path dir, ClusterSpec spec, boolean temporary) {
    this.dir = dir;
    this.spec = spec;
    this.temporary = temporary;
    local = Machine.local(dir, spec, temporary);
    for (Host host : spec.hosts().map(Hosts::all).orElse(List.of())) {
      remotes.put(host, Machine.remote(host, spec, temporary));
    }
    List<Machine> heads = machinesFor("coordinator");
    for (int index = 0; index < spec.coordinators(); index++) {
      places.put(NodeNames.coordinator(index), heads.get(index % heads.size()));
    }
    List<Host> hosts = Places.of(spec);
    for (int node = 0; node < spec.edges(); node++) {
      places.put(
          NodeNames.of(node),
          hosts.isEmpty() ? local : Objects.requireNonNull(remotes.get(hosts.get(node))));
    }
    userPlaces = machinesFor("user");
    dealtTo = Places.processes(spec);
  }

  private List<Machine> machinesFor(String role) {
    List<Host> hosts = spec.hosts().map(all -> all.with(role)).orElse(List.of());
    return hosts.isEmpty()
        ? List.of(local)
        : hosts.stream().map(host -> Objects.requireNonNull(remotes.get(host))).toList();
  }

  Path dir() {
    return dir;
  }

  /** The coordinators, then the edge nodes. */
  List<String> nodes() {
    return List.copyOf(places.keySet());
  }

  List<String> coordinators() {
    return nodes().subList(0, spec.coordinators());
  }

  List<String> edges() {
    return nodes().subList(spec.coordinators(), places.size());
  }

  Machine machineOf(String node) {
    return Objects.requireNonNull(places.get(node));
  }

  Machine machineOfUser(int index) {
    return userPlaces.get(index % userPlaces.size());
  }

  /** Makes the credentials, and readies every host, before anything is started. */
  void prepare() throws IOException {
    local.folder();
    Credentials credentials = Credentials.in(dir);
    credentials.ensureTokens();
    new AddressFiles(dir, this).forgetRetired();
    if (remotes.isEmpty()) {
      // A lone coordinator would make the certificate itself, but several must share one.
      Optional<Address> listen = spec.get("listen").map(Address::parse);
      if (spec.coordinators() > 1
          && !spec.insecure()
          && listen.isPresent()
          && !listen.get().isLoopback()) {
        Certificates.ensure(credentials);
      }
      return;
    }
    Tasks.forAll(remotes.values(), Machine::folder);
    if (!spec.insecure()) {
      Certificates.ensure(credentials);
    }
    Shipment shipment = new Shipment(credentials);
    Tasks.forAll(remotes.entrySet(), entry -> shipment.deliver(entry.getValue(), entry.getKey()));
    Optional<TraceFile> trace = TraceFile.in(spec.delay());
    if (trace.isPresent()) {
      each(
          coordinators(), (machine, unused) -> machine.put(trace.get().file(), trace.get().copy()));
    }
  }

  /** Starts these nodes. They last only as long as this fleet is open, until {@link #commit}. */
  void start(Collection<String> nodes) throws IOException {
    RoleArguments roles = new RoleArguments(dir, spec, temporary);
    startCoordinators(coordinators().stream().filter(nodes::contains).toList(), roles);
    each(
        nodes.stream().filter(node -> !NodeNames.isCoordinator(node)).toList(),
        (machine, edges) -> {
          for (List<String> hosted :
              edges.stream().collect(Collectors.groupingBy(this::dealtTo)).values()) {
            launch(hosted, roles.edge(machine, hosted));
          }
        });
  }

  /** On other hosts, returns once each listens and all know each other's addresses. */
  private void startCoordinators(List<String> names, RoleArguments roles) throws IOException {
    AddressFiles addresses = new AddressFiles(dir, this);
    boolean remote = !remotes.isEmpty();
    Tasks.forAll(
        names,
        name -> {
          Machine machine = machineOf(name);
          long neighbours =
              coordinators().subList(0, NodeNames.coordinatorIndex(name)).stream()
                  .filter(earlier -> machineOf(earlier).equals(machine))
                  .count();
          if (remote) {
            addresses.clear(name);
          }
          launch(List.of(name), roles.coordinator(machine, name, (int) neighbours));
          if (remote) {
            addresses.fetch(name);
          }
        });
    if (remote && !names.isEmpty()) {
      // One whose host is out of reach keeps the addresses that it has; ports do not change.
      List<String> away = inState(coordinators(), State.UNKNOWN);
      Tasks.forAll(
          coordinators().stream().filter(name -> !away.contains(name)).toList(),
          addresses::deliverTo);
    }
  }

  private void launch(List<String> hosted, List<String> arguments) throws IOException {
    Machine machine = machineOf(hosted.get(0));
    machine.control("start", Machine.join(String.join(",", hosted), machine.command(arguments)));
    if (spec.compilation() == Compilation.BACKGROUND) {
      machine.ask("yield", hosted.get(0));
    }
  }

  private String dealtTo(String node) {
    return NodeNames.isCoordinator(node) ? node : NodeNames.of(dealtTo[NodeNames.parse(node)]);
  }

  /**
   * These nodes in groups that share a process. Those without one are grouped as {@link #start}
   * would group them.
   */
  Collection<List<String>> byProcess(List<String> nodes) throws IOException {
    Map<String, NodeProcess> processes = processes(nodes);
    Map<Object, List<String>> groups = new LinkedHashMap<>();
    for (String node : nodes) {
      NodeProcess process = Objects.requireNonNull(processes.get(node));
      groups
          .computeIfAbsent(process.alive() ? process : dealtTo(node), key -> new ArrayList<>())
          .add(node);
    }
    return groups.values();
  }

  /** All nodes of this one's process. */
  List<String> sharingWith(String node) throws IOException {
    return byProcess(nodesOn(machineOf(node))).stream()
        .filter(group -> group.contains(node))
        .findFirst()
        .orElseThrow();
  }

  private List<String> nodesOn(Machine machine) {
    return nodes().stream().filter(node -> machineOf(node).equals(machine)).toList();
  }

  IOException failedStart(String node) throws IOException {
    Machine machine = machineOf(node);
    return new IOException(
        "%s did not start%s: %s"
            .formatted(
                node,
                machine.host() == null ? "" : " on " + machine.name(),
                Logs.lastWords(log(node, Logs.LINES), roleOf(node))));
  }

  Optional<String> causeOfDeath(String node) throws IOException {
    return Logs.cause(log(node, Logs.LINES), roleOf(node));
  }

  private static String roleOf(String node) {
    return NodeNames.isCoordinator(node) ? "coordinator" : "edge";
  }

  /** Lets the nodes started so far outlive this process, unless the cluster is temporary. */
  void commit(Collection<String> nodes) throws IOException {
    if (!temporary) {
      each(nodes, (machine, unused) -> machine.commit());
    }
  }

  /** Commits every node, and the folders of hosts that have only users. */
  void commitAll() throws IOException {
    if (!temporary) {
      Tasks.forAll(remotes.values(), Machine::commit);
      local.commit();
    }
  }

  Map<String, NodeProcess> processes(Collection<String> nodes) throws IOException {
    Map<String, NodeProcess> found = new ConcurrentHashMap<>();
    each(
        nodes,
        (machine, there) -> {
          try {
            found.putAll(machine.processes(there));
          } catch (IOException e) {
            there.forEach(
                node -> found.put(node, new NodeProcess(machine.name(), 0, State.UNKNOWN)));
          }
        });
    return found;
  }

  /** Those of these nodes whose process is in this state. */
  List<String> inState(Collection<String> nodes, State state) throws IOException {
    Map<String, NodeProcess> processes = processes(nodes);
    return nodes.stream()
        .filter(node -> Objects.requireNonNull(processes.get(node)).state() == state)
        .toList();
  }

  void signal(String signal, Collection<String> nodes) throws IOException {
    each(nodes, (machine, there) -> machine.control("signal", Machine.join(signal, there)));
  }

  /** Sends SIGKILL, and waits for the end. */
  void kill(Collection<String> nodes) throws IOException {
    each(nodes, (machine, there) -> machine.control("kill", there));
  }

  /** Deletes the folder of a node that has no process, with its models or shards. */
  void wipe(String node) throws IOException {
    machineOf(node).control("run", List.of("rm", "-rf", node));
  }

  /** Lets these nodes finish their work, and waits for their end. */
  void stop(Collection<String> nodes) throws IOException {
    each(nodes, (machine, there) -> machine.control("stop", there));
  }

  /**
   * Stops these nodes, which are on one machine, and removes their folders. A process that hosts
   * other nodes too goes on with those.
   */
  void retire(List<String> nodes) throws IOException {
    Machine machine = machineOf(nodes.get(0));
    List<String> whole =
        byProcess(nodesOn(machine)).stream()
            .filter(nodes::containsAll)
            .flatMap(List::stream)
            .toList();
    stop(whole);
    machine.control("release", nodes.stream().filter(node -> !whole.contains(node)).toList());
    for (String node : nodes) {
      wipe(node);
    }
  }

  /**
   * Stops the coordinators first, since they need the edge nodes to finish requests in flight. Then
   * each machine stops all else that was started on it, even if the settings no longer name it.
   */
  void stop() throws IOException {
    try {
      stop(coordinators());
    } finally {
      each(nodes(), (machine, unused) -> machine.control("stop", machine.startedNodes()));
    }
  }

  /** Removes the cluster's folders from the other hosts. */
  void purgeHosts() throws IOException {
    Tasks.forAll(remotes.values(), machine -> machine.ask("adopt", machine.folder()));
  }

  String log(String node, int lines) throws IOException {
    return machineOf(node).ask("tail", Integer.toString(lines), "logs/" + node + ".log");
  }

  private void each(Collection<String> nodes, Action action) throws IOException {
    Map<Machine, List<String>> groups = new LinkedHashMap<>();
    for (String node : nodes) {
      groups.computeIfAbsent(machineOf(node), machine -> new ArrayList<>()).add(node);
    }
    Tasks.forAll(groups.entrySet(), group -> action.take(group.getKey(), group.getValue()));
  }

  @Override
  public void close() {
    try {
      Tasks.forAll(remotes.values(), Machine::close);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      local.close();
    }
  }
}
