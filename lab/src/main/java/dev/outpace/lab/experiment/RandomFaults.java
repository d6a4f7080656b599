package dev.outpace.lab.experiment;

import dev.outpace.deploy.FaultSpec;
import dev.outpace.runtime.NodeNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Faults drawn from a seed. Gaps and lengths are spread evenly from half their mean to one and a
 * half times it. A fault of a coordinator overlaps no other: it carries out those on links, and a
 * cluster is meant to outlast the loss of one.
 *
 * @param nodes names as in {@link FaultSpec}, {@link #EDGES} or {@link #COORDINATORS}
 * @param atOnce the most faults in force at one time
 */
record RandomFaults(
    Duration every, Duration lasting, List<FaultSpec.Kind> kinds, List<String> nodes, int atOnce) {
  /** Stands for every edge node. */
  static final String EDGES = "edges";

  /** Stands for every coordinator. */
  static final String COORDINATORS = "coordinators";

  /** The end of a run is left free of faults, to show the recovery from the last. */
  private static final Duration CALM_END = Duration.ofSeconds(3);

  List<FaultPlan.Timed> draw(long seed, int coordinators, int edges, Duration length) {
    // The algorithm of Random is specified, so a seed gives the same faults on every JDK.
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    List<String> targets =
        nodes.stream()
            .flatMap(
                node ->
                    switch (node) {
                      case EDGES -> IntStream.range(0, edges).mapToObj(NodeNames::of);
                      case COORDINATORS ->
                          IntStream.range(0, coordinators).mapToObj(NodeNames::coordinator);
                      default -> Stream.of(node);
                    })
            .toList();
    List<FaultPlan.Timed> faults = new ArrayList<>();
    List<FaultPlan.Timed> active = new ArrayList<>();
    Duration at = Duration.ZERO;
    while (true) {
      at = at.plus(around(every, random));
      String node = targets.get(random.nextInt(targets.size()));
      FaultSpec spec =
          FaultSpec.of(kinds.get(random.nextInt(kinds.size())), node).withSeed(random.nextLong());
      while (true) {
        Duration now = at;
        active.removeIf(fault -> fault.end().compareTo(now) < 0);
        if (active.size() < atOnce && active.stream().noneMatch(fault -> clash(fault, node))) {
          break;
        }
        at = at.plus(around(every, random).dividedBy(4));
      }
      FaultPlan.Timed fault = new FaultPlan.Timed(at, spec, around(lasting, random));
      if (fault.end().plus(CALM_END).compareTo(length) > 0) {
        return faults;
      }
      faults.add(fault);
      active.add(fault);
    }
  }

  private static boolean clash(FaultPlan.Timed fault, String node) {
    List<String> both = List.of(fault.spec().node(), node);
    return fault.spec().node().equals(node)
        || both.stream().anyMatch(NodeNames::isCoordinator)
        || both.contains(FaultSpec.ALL);
  }

  private static Duration around(Duration mean, Random random) {
    return Duration.ofNanos((long) ((0.5 + random.nextDouble()) * (double) mean.toNanos()));
  }
}
