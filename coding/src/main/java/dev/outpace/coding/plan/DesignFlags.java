package dev.outpace.coding.plan;

import dev.outpace.coding.Durations;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes a design as the flags that make the planner choose it again in the same setting. */
public final class DesignFlags {
  private DesignFlags() {}

  /** The flags for a candidate that was found for this request. */
  public static String of(Candidate candidate, DesignRequest request) {
    Map<Knob, String> values = new EnumMap<>(Knob.class);
    for (Knob knob : Knob.values()) {
      Object asked = knob.valueIn(request);
      if (asked != null) {
        values.put(knob, text(asked));
      }
    }
    Schedule schedule = candidate.schedule();
    if (schedule.stop() instanceof CountsRule counts) {
      values.put(Knob.OUTER_RATE, Rates.exact(schedule.sourceSymbols(), schedule.symbols()));
      values.put(Knob.MIN_PRODUCTS, text(counts.total() * schedule.symbolRows()));
    } else if (schedule.stop() instanceof WholeNodesRule whole) {
      values.put(Knob.INNER_RATE, Rates.format(schedule.innerRate()));
      values.put(Knob.WAIT_FOR, text(whole.nodes()));
    }
    if (candidate.code() instanceof BlocksSpec blocks) {
      values.put(Knob.BLOCK_ROWS, text(blocks.symbolRows()));
    } else if (candidate.code() instanceof LtSpec lt) {
      values.put(Knob.SPIKE, text(lt.spike()));
      values.put(Knob.ZETA, text(lt.zeta()));
    }
    values.keySet().retainAll(Schemes.named(candidate.scheme()).knobs());
    return values.entrySet().stream()
        .map(entry -> " " + entry.getKey().flag + " " + entry.getValue())
        .collect(Collectors.joining("", "--scheme " + candidate.scheme(), ""));
  }

  private static String text(Object value) {
    return value instanceof Duration duration
        ? Durations.format(duration)
        : new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
  }
}
