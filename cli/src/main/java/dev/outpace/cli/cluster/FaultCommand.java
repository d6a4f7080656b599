package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.deploy.FaultTarget;
import dev.outpace.v1.Fault;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fault",
    description = "Inject a fault into a running cluster, or heal it.",
    footer = {
      "",
      "  kill       SIGKILL",
      "  restart    SIGKILL if it runs, then a new process on the same folder",
      "  wipe       the same, on an empty folder, as after the loss of its disk",
      "  pause      SIGSTOP",
      "  slow       hold its results back",
      "  drop       lose some of its messages",
      "  partition  lose all of its messages",
      "  corrupt    change its results",
      "  heal       undo all of these, and any quarantine",
      "",
      "The first four take all nodes that share the process."
    })
public final class FaultCommand implements Callable<Integer> {
  enum Direction {
    BOTH,
    INBOUND,
    OUTBOUND
  }

  enum Results {
    ALL,
    PRODUCTS,
    DECODING
  }

  @Parameters(index = "0", paramLabel = "KIND", description = "One of those below.")
  String kind = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "NODE",
      description =
          "edge-1 and so on, coordinator, coordinator-2 and so on, all, or decoder: the next node caught decoding."
              + " heal needs none.")
  @Nullable String node;

  @Mixin EndpointOptions where = new EndpointOptions();

  @Option(names = "--by", paramLabel = "DURATION", description = "For slow (default: 200ms).")
  @Nullable Duration by;

  @Option(
      names = "--probability",
      paramLabel = "P",
      description = "For drop (default: 0.2) and corrupt (default: 1).")
  @Nullable Double probability;

  @Option(
      names = "--direction",
      paramLabel = "both|inbound|outbound",
      description = "For drop and partition, as seen from the node (default: both).")
  @Nullable Direction direction;

  @Option(
      names = "--results",
      paramLabel = "all|products|decoding",
      description = "For slow and corrupt (default: all).")
  @Nullable Results results;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For drop and corrupt (default: random, and printed).")
  long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long to wait for a decoder, or for nodes to be ready (default: 60s).")
  Duration timeout = Duration.ofSeconds(60);

  @Option(names = "--json", description = "Print the fault and the nodes it hit as JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    FaultSpec fault = fault(Kind.parse(kind));
    try (Cluster cluster = Cluster.at(where.endpoint())) {
      if (fault.node().equals(FaultSpec.DECODER)) {
        Console.notice("Waiting for a node to decode; send a request.");
      }
      FaultTarget hit = cluster.apply(fault);
      if (fault.kind().restarts() || (fault.kind() == Kind.HEAL && cluster.managed())) {
        cluster.requireRecovery(timeout);
      }
      boolean random = fault.kind() == Kind.DROP || fault.kind() == Kind.CORRUPT;
      if (json) {
        Console.json(
            Map.of(
                "fault",
                fault.kind().label(),
                "node",
                hit.node(),
                "nodes",
                hit.nodes(),
                "seed",
                seed));
      } else {
        String others =
            hit.bystanders().isEmpty()
                ? ""
                : ", and in the same process " + String.join(", ", hit.bystanders());
        Console.result(
            fault.kind().label()
                + " "
                + hit.node()
                + others
                + (random ? " (seed " + seed + ")" : ""));
      }
    }
    return 0;
  }

  private FaultSpec fault(Kind chosen) {
    if (node == null && chosen != Kind.HEAL) {
      throw new BadInputException(
          "Name the node, as in 'outpace fault " + chosen.label() + " edge-1'.");
    }
    FaultSpec fault =
        FaultSpec.of(chosen, node == null ? FaultSpec.ALL : node)
            .withSeed(seed)
            .withPatience(timeout);
    if (by != null) {
      onlyFor("--by", chosen, Kind.SLOW);
      fault = fault.withDelay(by);
    }
    if (probability != null) {
      onlyFor("--probability", chosen, Kind.DROP, Kind.CORRUPT);
      fault = fault.withProbability(probability);
    }
    if (direction != null) {
      onlyFor("--direction", chosen, Kind.DROP, Kind.PARTITION);
      fault = fault.withDirection(Fault.Direction.valueOf(direction.name()));
    }
    if (results != null) {
      onlyFor("--results", chosen, Kind.SLOW, Kind.CORRUPT);
      fault = fault.withResults(Fault.Results.valueOf(results.name()));
    }
    return fault;
  }

  private static void onlyFor(String flag, Kind chosen, Kind... kinds) {
    if (!Arrays.asList(kinds).contains(chosen)) {
      List<String> labels = Arrays.stream(kinds).map(Kind::label).toList();
      throw new BadInputException(
          "%s is for %s, not %s; leave it out."
              .formatted(flag, String.join(" and ", labels), chosen.label()));
    }
  }
}
