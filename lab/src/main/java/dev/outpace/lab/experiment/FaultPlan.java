package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.deploy.FaultSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The faults of an experiment: some at set times, some drawn from its seed.
 *
 * @param written the entries of the file that they were read from, by key
 */
public record FaultPlan(
    List<Timed> timed, @Nullable RandomFaults random, Map<String, JsonNode> written) {
  static final FaultPlan NONE = new FaultPlan(List.of(), null, Map.of());

  /**
   * One fault.
   *
   * @param at from the first counted request
   * @param lasting how long until the node that it hit is healed; null leaves it
   */
  public record Timed(Duration at, FaultSpec spec, @Nullable Duration lasting) {
    public Duration end() {
      return lasting == null ? at : at.plus(lasting);
    }
  }

  boolean isEmpty() {
    return timed.isEmpty() && random == null;
  }

  /** Every fault in order of time, for a run of this length. */
  List<Timed> schedule(long seed, int coordinators, int edges, Duration length) {
    List<Timed> all = new ArrayList<>();
    for (Timed fault : timed) {
      all.add(new Timed(fault.at(), fault.spec().withSeed(seed + all.size()), fault.lasting()));
    }
    if (random != null) {
      all.addAll(random.draw(seed, coordinators, edges, length));
    }
    all.sort(Comparator.comparing(Timed::at));
    return all;
  }
}
