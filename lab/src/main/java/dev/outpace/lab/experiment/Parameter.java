package dev.outpace.lab.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What an experiment can set or sweep. A key of its file and a flag of bench share each name. */
public enum Parameter {
  SCHEME("bd-ir,rateless-ir,replication,uncoded"),
  DECODE_AT("edge"),
  STOP("paper"),
  MATRIX,
  FIELD,
  ROWS,
  COLS,
  EDGES("5"),
  USERS("10"),
  STORAGE("0.6"),
  DELAY("exp:30ms"),
  PACE("paper"),
  TIME_SCALE("1"),
  SPEEDS,
  OUTER_RATE,
  INNER_RATE,
  MIN_PRODUCTS,
  WAIT_FOR,
  OVERHEAD,
  BLOCK_ROWS,
  HEDGE_AFTER,
  SPIKE,
  ZETA,
  FAILURE_TARGET,
  OBJECTIVE,
  DOWNLINK_MBPS,
  CLOCK_GHZ,
  EDGE_CORES,
  USER_CORES,
  FIELD_ORDER,
  REQUESTS,
  DURATION,
  RATE,
  ARRIVALS,
  IN_FLIGHT,
  INTERLEAVE,
  USER_PROCESSES("1"),
  THREADS,
  TIMEOUT,
  WARM_UP("18s"),
  SEED;

  /** Null where the default depends on other parameters, or there is none. */
  final @Nullable String fallback;

  Parameter() {
    this.fallback = null;
  }

  Parameter(String fallback) {
    this.fallback = fallback;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean takesList() {
    return this == SCHEME || this == DECODE_AT || this == STOP || this == SPEEDS;
  }

  static List<String> keys() {
    return Arrays.stream(values()).map(Parameter::key).toList();
  }

  static Parameter withKey(String key) {
    return values()[keys().indexOf(key)];
  }
}
