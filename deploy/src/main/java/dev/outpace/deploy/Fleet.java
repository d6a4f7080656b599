package dev.outpace.deploy;

import static dev.outpace.deploy.FaultSpec.COORDINATOR;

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

/** The processes of a cluster that is started from a folder, and the machines they are on. */
final class Fleet implements AutoCloseable {
  private final Path dir;
  private final ClusterSpec spec;
  private final boolean temporary;
  private final Machine local;
  private final Map<Host, Machine> remotes = new LinkedHashMap<>();
  private final Map<String, Machine> places = new LinkedHashMap<>();
  private final List<Machine> userPlaces;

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
    places.put(COORDINATOR, machinesFor("coordinator").get(0));
    List<Host> hosts = Places.of(spec);
    for (int node = 0; node < spec.edges(); node++) {
      places.put(
          NodeNames.of(node),
          hosts.isEmpty() ? local : Objects.requireNonNull(remotes.get(hosts.get(node))));
    }
    userPlaces = machinesFor("user");
  }

  private List<Machine> machinesFor(String role) {
    List<Host> hosts = spec.hosts().map(all -> all.with(role)).orElse(List.of());
    return hosts.isEmpty()
        ? List.of(local)
        : hosts.stream().map(host -> Objects.requireNonNull(remotes.get(host))).toList();
  }

  /** The coordinator, then the edge nodes. */
  List<String> nodes() {
    return List.copyOf(places.keySet());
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
    if (remotes.isEmpty()) {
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
      machineOf(COORDINATOR).put(trace.get().file(), trace.get().copy());
    }
  }

  /** Starts these nodes. They last only as long as this fleet is open, until {@link #commit}. */
  void start(Collection<String> nodes) throws IOException {
    RoleArguments roles = new RoleArguments(dir, spec, temporary);
    if (nodes.contains(COORDINATOR)) {
      Machine machine = machineOf(COORDINATOR);
      if (machine.host() != null) {
        machine.ask("run", "rm", "-f", "coordinator.address");
      }
      launch(COORDINATOR, roles.coordinator(machine));
      if (machine.host() != null) {
        awaitAddress(machine).recordIn(dir);
      }
    }
    each(
        nodes.stream().filter(node -> !node.equals(COORDINATOR)).toList(),
        (machine, edges) -> {
          for (String edge : edges) {
            launch(edge, roles.edge(machine, edge));
          }
        });
  }

  private void launch(String node, List<String> arguments) throws IOException {
    Machine machine = machineOf(node);
    machine.ask("start", Machine.join(node, Machine.join(machine.program(), arguments)));
  }

  /** Hosts share no disk, so the others must be told which port the coordinator has taken. */
  private Address awaitAddress(Machine machine) throws IOException {
    Deadline deadline = Deadline.after(Readiness.START);
    while (!deadline.passed()) {
      for (String line : machine.ask("tail", "9", "coordinator.address").lines().toList()) {
        if (line.startsWith("address=")) {
          return Address.parse(line.substring("address=".length()));
        }
      }
      if (machine.processes(List.of(COORDINATOR)).values().stream().noneMatch(NodeProcess::alive)) {
        throw failedStart(COORDINATOR);
      }
      Tasks.pause();
    }
    throw new IOException(
        "The coordinator on %s is still not listening after %d s; check that host's load and disk."
            .formatted(machine.name(), Readiness.START.toSeconds()));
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
    return node.equals(COORDINATOR) ? COORDINATOR : "edge";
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
    each(nodes, (machine, there) -> machine.ask("signal", Machine.join(signal, there)));
  }

  /** Sends SIGKILL, and waits for the end. */
  void kill(Collection<String> nodes) throws IOException {
    each(nodes, (machine, there) -> machine.ask("kill", there));
  }

  /** Stops the coordinator first, since it needs the edge nodes to finish requests in flight. */
  void stop() throws IOException {
    try {
      machineOf(COORDINATOR).ask("stop", COORDINATOR);
    } finally {
      each(nodes().subList(1, places.size()), (machine, there) -> machine.ask("stop", there));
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
