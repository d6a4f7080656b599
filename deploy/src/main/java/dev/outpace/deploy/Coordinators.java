package dev.outpace.deploy;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Connection;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.CoordinatorStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/**
 * Reaches each coordinator of a cluster by its name, for what concerns one of them and not just any
 * that serves: its view of the nodes, and faults on its links. Thread-safe.
 */
public final class Coordinators {
  /** How long one of several may say nothing before it is passed over. */
  static final Duration PATIENCE = Duration.ofSeconds(5);

  /** What a call to several coordinators brought from each, by name and in order. */
  public record Outcomes<T>(Map<String, T> replies, Map<String, OutpaceException> failures) {
    /** Throws the first failure if no coordinator replied. */
    public Outcomes<T> fromAny() {
      if (replies.isEmpty() && !failures.isEmpty()) {
        throw failures.values().iterator().next();
      }
      return this;
    }
  }

  private final Cluster cluster;
  private final Map<String, Endpoint> endpoints = byName();

  Coordinators(Cluster cluster) {
    this.cluster = cluster;
  }

  /** All of them, running or not. Where only addresses were given, a coordinator is asked. */
  public List<String> names() throws IOException {
    return List.copyOf(endpoints().keySet());
  }

  /** Those that are not known to be dead or paused. */
  public List<String> running() throws IOException {
    Map<String, NodeProcess> processes = cluster.processes();
    return names().stream().filter(name -> !NodeProcess.halted(processes.get(name))).toList();
  }

  /** Throws {@link BadInputException} if the cluster has no coordinator of this name. */
  void check(String name) throws IOException {
    if (!name.equals(NodeNames.COORDINATOR) && !names().contains(name)) {
      throw new BadInputException(
          "There is no %s; this cluster has only %s.".formatted(name, String.join(", ", names())));
    }
  }

  /** A connection to this one alone, for the caller to close. */
  public Connection connect(String name) throws IOException {
    return cluster.connection().to(Objects.requireNonNull(endpoints().get(name)));
  }

  /** Where this one is dialled. */
  public Address addressOf(String name) throws IOException {
    return Objects.requireNonNull(endpoints().get(name)).locate();
  }

  /** Makes a call to each of these at once, and waits for all. */
  public <T> Outcomes<T> call(Collection<String> names, Function<Connection, T> call)
      throws IOException {
    Outcomes<T> outcomes = new Outcomes<>(byName(), byName());
    Tasks.forAll(
        names,
        name -> {
          try (Connection connection = connect(name)) {
            outcomes.replies().put(name, call.apply(connection));
          } catch (OutpaceException e) {
            outcomes.failures().put(name, e);
          }
        });
    return outcomes;
  }

  /** Asks each of these for its view. */
  public Outcomes<CoordinatorReport> survey(Collection<String> names, Duration patience)
      throws IOException {
    var statuses = call(names, connection -> connection.status(patience));
    Map<String, CoordinatorReport> reports = byName();
    statuses
        .replies()
        .forEach((name, status) -> reports.put(name, new CoordinatorReport(name, status)));
    return new Outcomes<>(reports, statuses.failures());
  }

  /** The views of those that run; at least one. A lone coordinator gets all the usual patience. */
  public Outcomes<CoordinatorReport> survey() throws IOException {
    return survey(running(), names().size() > 1 ? PATIENCE : Duration.ofDays(1)).fromAny();
  }

  private synchronized Map<String, Endpoint> endpoints() throws IOException {
    Endpoint all = cluster.endpoint();
    if (cluster.managed()) {
      cluster.fleet().coordinators().forEach(name -> endpoints.put(name, all.named(name)));
    } else if (all.addresses().isEmpty()) {
      all.each().forEach(each -> endpoints.put(Objects.requireNonNull(each.only()), each));
    } else if (endpoints.isEmpty()) {
      learnNames(all);
    }
    return endpoints;
  }

  /**
   * An address that the user gave is preferred to the one under which the coordinators know each
   * other, which may not be reachable from here.
   */
  private void learnNames(Endpoint given) throws IOException {
    List<CoordinatorStatus> known =
        new ArrayList<>(cluster.connection().status().getCoordinatorsList());
    if (known.size() <= 1) {
      endpoints.put(NodeNames.COORDINATOR, given);
      return;
    }
    known.removeIf(each -> each.getAddress().isEmpty());
    known.forEach(each -> endpoints.put(each.getId(), given.at(Address.parse(each.getAddress()))));
    List<Endpoint> unplaced = new ArrayList<>(given.each());
    unplaced.removeAll(endpoints.values());
    Tasks.forAll(
        unplaced,
        each -> {
          try (Connection connection = cluster.connection().to(each)) {
            endpoints.put(connection.status(PATIENCE).getId(), each);
          } catch (OutpaceException e) {
            // It stays under the address that the others have for it.
          }
        });
  }

  private static <T> Map<String, T> byName() {
    return new ConcurrentSkipListMap<>(Comparator.comparingInt(NodeNames::coordinatorIndex));
  }
}
