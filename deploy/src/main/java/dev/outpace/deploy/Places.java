package dev.outpace.deploy;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.NodeNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which host and process each edge node is in. A resize adds and retires nodes, and moves none. */
final class Places {
  private Places() {}

  /** The host of each edge node, or none for a cluster on this machine. */
  static List<Host> of(ClusterSpec spec) {
    List<Host> turns = spec.hosts().map(hosts -> hosts.with("edge")).orElse(List.of());
    List<String> named = spec.places();
    return IntStream.range(0, turns.isEmpty() ? 0 : spec.edges())
        .mapToObj(
            node ->
                turns.stream()
                    .filter(host -> node < named.size() && host.name().equals(named.get(node)))
                    .findFirst()
                    .orElse(turns.get(node % turns.size())))
        .toList();
  }

  /**
   * For each edge node, the first node of the process that it is dealt to. The processes are dealt
   * to the hosts in turn, at least one to each, and each host's nodes to its processes.
   */
  static int[] processes(ClusterSpec spec) {
    List<Host> hosts = of(spec);
    Collection<List<Integer>> byHost =
        IntStream.range(0, spec.edges())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    node -> hosts.isEmpty() ? "" : hosts.get(node).name(),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
    Set<Integer> firsts = new HashSet<>();
    for (int round = 0; round < spec.edges(); round++) {
      for (List<Integer> nodes : byHost) {
        if (round < nodes.size() && (round == 0 || firsts.size() < spec.edgeProcesses())) {
          firsts.add(nodes.get(round));
        }
      }
    }
    int[] firstOf = new int[spec.edges()];
    for (List<Integer> nodes : byHost) {
      int processes = (int) nodes.stream().filter(firsts::contains).count();
      for (int i = 0; i < nodes.size(); i++) {
        firstOf[nodes.get(i)] = nodes.get(i % processes);
      }
    }
    return firstOf;
  }

  /**
   * Places the nodes of {@code wanted}. Those that {@code old} has stay where they are, and each
   * new one goes to the host that has the fewest for the number of its edge roles.
   *
   * @param movable nodes that are not running, and so get another host if theirs is left out
   */
  static ClusterSpec after(ClusterSpec old, ClusterSpec wanted, Set<String> movable) {
    if (wanted.hosts().isEmpty()) {
      return wanted;
    }
    checkCoordinators(old, wanted.hosts().get());
    List<Host> turns = wanted.hosts().get().with("edge");
    List<Host> before = of(old);
    List<Optional<Host>> kept = new ArrayList<>();
    for (int node = 0; node < Math.min(before.size(), wanted.edges()); node++) {
      Host host = before.get(node);
      kept.add(turns.stream().filter(other -> same(host, other)).findFirst());
      if (kept.get(node).isEmpty() && !movable.contains(NodeNames.of(node))) {
        throw new BadInputException(
            "%s stays in the cluster and is on %s, which the new hosts file leaves out or changes; keep that host with the role edge and its dir=, since nodes retire from the highest number down."
                .formatted(NodeNames.of(node), host.name()));
      }
    }
    List<Host> taken = new ArrayList<>(kept.stream().flatMap(Optional::stream).toList());
    List<String> names = new ArrayList<>();
    for (int node = 0; node < wanted.edges(); node++) {
      Optional<Host> host = node < kept.size() ? kept.get(node) : Optional.empty();
      names.add(host.orElseGet(() -> takeEmptiest(turns, taken)).name());
    }
    return wanted.withPlaces(names);
  }

  private static Host takeEmptiest(List<Host> turns, List<Host> taken) {
    Host emptiest =
        Collections.min(
            turns,
            Comparator.comparingDouble(
                host ->
                    (double) Collections.frequency(taken, host)
                        / Collections.frequency(turns, host)));
    taken.add(emptiest);
    return emptiest;
  }

  private static void checkCoordinators(ClusterSpec old, Hosts wanted) {
    List<Host> before = old.hosts().map(hosts -> hosts.with("coordinator")).orElse(List.of());
    List<Host> after = wanted.with("coordinator");
    if (before.isEmpty()) {
      throw new BadInputException(
          "This cluster runs on this machine, and a resize cannot move it to other hosts; leave out --hosts.");
    }
    if (before.size() != after.size()
        || IntStream.range(0, before.size()).anyMatch(i -> !same(before.get(i), after.get(i)))) {
      throw new BadInputException(
          "A resize cannot change the coordinators; give the role coordinator to %s, with the same dir= as before."
              .formatted(String.join(" and ", before.stream().map(Host::name).toList())));
    }
  }

  /** Whether both lines mean one folder on one host. */
  static boolean same(Host one, Host other) {
    return one.name().equals(other.name()) && one.dir().equals(other.dir());
  }
}
