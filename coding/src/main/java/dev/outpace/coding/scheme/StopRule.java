package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Map;
import java.util.OptionalInt;

/**
 * When the computation ends: it defines the stopping set S of equation (3). Counts are in symbols.
 * To add a rule, implement this and register it in {@link DesignParts}.
 */
public interface StopRule {
  /** Refuses a schedule in which this rule could never be met. */
  void check(Schedule schedule);

  /**
   * Whether this progress is in the set. That takes at least k distinct symbols, and once true it
   * must stay true as more arrives.
   */
  boolean isMet(Progress progress);

  /** The fewest nodes whose whole queues meet the rule, whichever they are. */
  int fewestNodes(Schedule schedule);

  /** How many distinct symbols the decoder usually gets. */
  int expectedSymbols(Schedule schedule);

  Part store();

  /** Its values, by the names of the flags that set them. */
  Map<String, Object> parameters(Schedule schedule);

  /** For each node, the symbols of which the rule makes use. */
  default int[] counted(Progress progress) {
    return progress.done();
  }

  /** The most symbols that go to the decoder; those of highest diversity are kept. */
  default int mostKept() {
    return Integer.MAX_VALUE;
  }

  /** Whether the rule asks only that the symbols decode, so that nodes work on until they do. */
  default boolean awaitsRank() {
    return false;
  }

  /** ξ, if with equal nodes and queues the stop always comes when ξ nodes have finished. */
  default OptionalInt finishedAtStop(Schedule schedule) {
    return OptionalInt.empty();
  }
}
