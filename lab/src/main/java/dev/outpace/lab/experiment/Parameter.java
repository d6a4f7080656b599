package dev.outpace.lab.experiment;

import dev.outpace.coding.plan.Schemes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an experiment can set or sweep: its own parameters, and those that the schemes declare. A
 * key of its file and a flag of bench share each name.
 *
 * @param fallback null where the default depends on other parameters, or there is none
 */
public record Parameter(String key, @Nullable String fallback) {
  private static final List<Parameter> OWN = new ArrayList<>();

  public static final Parameter SCHEME = own("scheme", "bd-ir,rateless-ir,replication,uncoded");
  public static final Parameter DECODE_AT = own("decode-at", "edge");
  public static final Parameter STOP = own("stop", "paper");
  public static final Parameter POLICY = own("policy", null);
  public static final Parameter MATRIX = own("matrix", null);
  public static final Parameter FIELD = own("field", null);
  public static final Parameter TOLERANCE = own("tolerance", null);
  public static final Parameter ROWS = own("rows", null);
  public static final Parameter COLS = own("cols", null);
  public static final Parameter COORDINATORS = own("coordinators", null);
  public static final Parameter EDGES = own("edges", "5");
  public static final Parameter USERS = own("users", "10");
  public static final Parameter STORAGE = own("storage", null);
  public static final Parameter DELAY = own("delay", "exp:30ms");
  public static final Parameter PACE = own("pace", "paper");
  public static final Parameter TIME_SCALE = own("time-scale", "1");
  public static final Parameter SPEEDS = own("speeds", null);
  public static final Parameter LINK = own("link", null);
  public static final Parameter OBJECTIVE = own("objective", null);
  public static final Parameter DOWNLINK_MBPS = own("downlink-mbps", null);
  public static final Parameter CLOCK_GHZ = own("clock-ghz", null);
  public static final Parameter EDGE_CORES = own("edge-cores", null);
  public static final Parameter USER_CORES = own("user-cores", null);
  public static final Parameter FIELD_ORDER = own("field-order", null);
  public static final Parameter REQUESTS = own("requests", null);
  public static final Parameter DURATION = own("duration", null);
  public static final Parameter RATE = own("rate", null);
  public static final Parameter ARRIVALS = own("arrivals", null);
  public static final Parameter PLAN_FOR = own("plan-for", null);
  public static final Parameter IN_FLIGHT = own("in-flight", null);
  public static final Parameter INTERLEAVE = own("interleave", null);
  public static final Parameter EDGE_PROCESSES = own("edge-processes", null);
  public static final Parameter USER_PROCESSES = own("user-processes", "1");
  public static final Parameter GATEWAY = own("gateway", "no");
  public static final Parameter THREADS = own("threads", null);
  public static final Parameter TIMEOUT = own("timeout", null);
  public static final Parameter WARM_UP = own("warm-up", null);
  public static final Parameter SEED = own("seed", null);
  public static final Parameter SEEDS = own("seeds", "1");

  private static Parameter own(String key, @Nullable String fallback) {
    Parameter parameter = new Parameter(key, fallback);
    OWN.add(parameter);
    return parameter;
  }

  static List<Parameter> ofSchemes() {
    return Schemes.parameters().stream().map(each -> new Parameter(each.key(), null)).toList();
  }

  /** In the order in which results list them. */
  public static List<Parameter> all() {
    return Stream.concat(OWN.stream(), ofSchemes().stream()).toList();
  }

  static List<String> keys() {
    return all().stream().map(Parameter::key).toList();
  }

  public static Parameter withKey(String key) {
    return all().get(keys().indexOf(key));
  }

  /** Whether a list is one value, such as a speed for each node, and so no request for a sweep. */
  boolean takesList() {
    return List.of(SCHEME, DECODE_AT, STOP, POLICY, STORAGE, SPEEDS, LINK).contains(this);
  }
}
