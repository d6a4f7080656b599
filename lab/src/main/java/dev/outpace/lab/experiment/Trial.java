package dev.outpace.lab.experiment;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.lab.results.Variant;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One point of an experiment under one seed, read and checked.
 *
 * @param point from 1
 * @param repeat which of the point's seeds this is, from 1
 * @param settings every parameter that has a value, as text
 * @param setting but for the decoding site, which each variant has its own of; its rows are the
 *     stored rows
 * @param designs what is asked of the planner, by the name of each scheme
 * @param edgeProcesses the JVMs that the edge nodes are dealt over; at most one for each
 * @param gateway whether a user process merges its users' vectors into one query
 * @param threads for each edge node; 0 leaves it to the node
 */
public record Trial(
    int point,
    int repeat,
    Map<String, String> settings,
    Setting setting,
    MatrixSource w,
    Quantization quantization,
    List<Variant> variants,
    Map<String, DesignRequest> designs,
    boolean paced,
    Load load,
    List<FaultPlan.Timed> faults,
    int coordinators,
    int edgeProcesses,
    int userProcesses,
    boolean gateway,
    int threads,
    Duration timeout,
    Duration warmUp,
    long seed) {

  public Field field() {
    return quantization.field();
  }

  /** Whether one request's latency says nothing about the next one's. */
  public boolean independent() {
    return !load.concurrent() && faults.isEmpty() && setting.delays().independent();
  }

  /** Whether the key costs has this value. */
  public boolean costsAre(String word) {
    return word.equalsIgnoreCase(settings.get(Parameter.COSTS.key()));
  }

  /** The queries that make up one request. */
  public int queries() {
    return gateway ? userProcesses : setting.users();
  }
}
