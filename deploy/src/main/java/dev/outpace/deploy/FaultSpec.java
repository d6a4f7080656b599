package dev.outpace.deploy;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.Fault;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * One fault, or its undoing.
 *
 * @param node edge-N, coordinator, coordinator-N, {@link #DECODER} or {@link #ALL}
 * @param delay how long slow holds results
 * @param probability the share of messages that drop loses, or of results that corrupt changes
 * @param direction for drop and partition, as seen from the node
 * @param results for slow and corrupt
 * @param patience how long to wait for a node to decode
 */
public record FaultSpec(
    Kind kind,
    String node,
    Duration delay,
    double probability,
    Fault.Direction direction,
    Fault.Results results,
    long seed,
    Duration patience) {
  public static final String COORDINATOR = NodeNames.COORDINATOR;

  /** The next edge node that is given products to decode. */
  public static final String DECODER = "decoder";

  public static final String ALL = "all";

  public enum Kind {
    KILL,
    RESTART,
    WIPE,
    PAUSE,
    SLOW,
    DROP,
    PARTITION,
    CORRUPT,
    HEAL;

    public static Kind parse(String text) {
      for (Kind kind : values()) {
        if (kind.label().equalsIgnoreCase(text)) {
          return kind;
        }
      }
      throw new BadInputException(
          "'%s' is not a fault; use kill, restart, wipe, pause, slow, drop, partition, corrupt or heal."
              .formatted(text));
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it is done with a signal, not on a link. */
    public boolean hitsProcess() {
      return this == KILL || restarts() || this == PAUSE;
    }

    /** Whether it ends with a new process. */
    public boolean restarts() {
      return this == RESTART || this == WIPE;
    }
  }

  public FaultSpec {
    if (!List.of(DECODER, ALL).contains(node)
        && !NodeNames.isCoordinator(node)
        && !node.matches("edge-[1-9]\\d{0,5}")) {
      throw new BadInputException(
          "'"
              + node
              + "' is not a node; use edge-1, edge-2 and so on, coordinator, coordinator-2 and so on, decoder or all.");
    }
    if (kind == Kind.WIPE && node.equals(ALL)) {
      throw new BadInputException("Wiping all nodes would lose every model; name one of them.");
    }
    if (kind == Kind.HEAL && node.equals(DECODER)) {
      throw new BadInputException("The decoder changes with every request; heal it by its name.");
    }
    if (!(probability > 0 && probability <= 1)) {
      throw new BadInputException(
          "The probability is " + probability + "; give one above 0 and at most 1.");
    }
  }

  /** Slow holds results for 200 ms, drop loses one message in five, corrupt changes all results. */
  public static FaultSpec of(Kind kind, String node) {
    return new FaultSpec(
        kind,
        node,
        Duration.ofMillis(200),
        kind == Kind.DROP ? 0.2 : 1,
        Fault.Direction.BOTH,
        Fault.Results.ALL,
        0,
        Duration.ofSeconds(30));
  }

  public FaultSpec withDelay(Duration delay) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  public FaultSpec withProbability(double probability) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  public FaultSpec withDirection(Fault.Direction direction) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  public FaultSpec withResults(Fault.Results results) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  public FaultSpec withSeed(long seed) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  public FaultSpec withPatience(Duration patience) {
    return new FaultSpec(kind, node, delay, probability, direction, results, seed, patience);
  }

  /** The request that has a coordinator do this on the link of {@code target}. */
  Fault onLink(String target) {
    return Fault.newBuilder()
        .setKind(Fault.Kind.valueOf(kind.name()))
        .setNode(target.equals(ALL) ? "" : NodeNames.isCoordinator(target) ? COORDINATOR : target)
        .setDelayNanos(delay.toNanos())
        .setProbability(probability)
        .setDirection(direction)
        .setResults(results)
        .setSeed(seed)
        .build();
  }
}
