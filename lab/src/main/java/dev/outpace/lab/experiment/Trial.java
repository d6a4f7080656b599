package dev.outpace.lab.experiment;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.lab.results.Variant;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One point of an experiment, read and checked.
 *
 * @param settings every parameter that has a value, as text
 * @param setting but for the decoding site, which each variant has its own of
 * @param design but for the scheme, likewise
 * @param threads for each edge node; 0 leaves it to the node
 */
public record Trial(
    Map<String, String> settings,
    Setting setting,
    MatrixSource w,
    Field field,
    List<Variant> variants,
    DesignRequest design,
    boolean paced,
    Load load,
    List<FaultPlan.Timed> faults,
    int userProcesses,
    int threads,
    Duration timeout,
    Duration warmUp,
    long seed) {}
