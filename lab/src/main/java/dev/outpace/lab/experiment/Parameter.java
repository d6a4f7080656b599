package dev.outpace.lab.experiment;

import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.deploy.TraceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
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
  private static final List<Parameter> OF_CLUSTER = new ArrayList<>();

  public static final Parameter SCHEME = own("scheme", "bd-ir,rateless-ir,replication,uncoded");
  public static final Parameter DECODE_AT = own("decode-at", "edge");
  public static final Parameter STOP = ofCluster("stop", "paper");
  public static final Parameter POLICY = own("policy", null);
  public static final Parameter MATRIX = own("matrix", null);
  public static final Parameter FIELD = own("field", null);
  public static final Parameter TOLERANCE = own("tolerance", null);
  public static final Parameter ROWS = own("rows", null);
  public static final Parameter COLS = own("cols", null);
  public static final Parameter COORDINATORS = ofCluster("coordinators", null);
  public static final Parameter EDGES = own("edges", "5");
  public static final Parameter USERS = own("users", "10");
  public static final Parameter STORAGE = own("storage", null);
  public static final Parameter DELAY = own("delay", "exp:30ms");
  public static final Parameter PACE = own("pace", "paper");
  public static final Parameter TIME_SCALE = own("time-scale", "1");
  public static final Parameter SPEEDS = own("speeds", null);
  public static final Parameter LINK = own("link", null);
  public static final Parameter OBJECTIVE = own("objective", null);

  /** Only for a simulation: a cluster cannot run the codes that the paper assumes. */
  public static final Parameter COSTS = own("costs", null);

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
  public static final Parameter EDGE_PROCESSES = ofCluster("edge-processes", null);
  public static final Parameter USER_PROCESSES = ofCluster("user-processes", "1");
  public static final Parameter GATEWAY = ofCluster("gateway", "no");
  public static final Parameter THREADS = ofCluster("threads", null);
  public static final Parameter TIMEOUT = ofCluster("timeout", null);
  public static final Parameter WARM_UP = ofCluster("warm-up", null);
  public static final Parameter SEED = own("seed", null);
  public static final Parameter SEEDS = own("seeds", "1");

  public static final Parameter TRACE_COLUMNS = own("trace-columns", null);

  /** How the files of W and of traces are read. They hold for the whole experiment. */
  public static final List<Parameter> READING =
      Stream.concat(
              Stream.of(TRACE_COLUMNS),
              Stream.of(
                      "tensor",
                      "header",
                      "row-names",
                      "index-columns",
                      "bits",
                      "delimiter",
                      "decimal",
                      "encoding",
                      "skip-lines")
                  .map(key -> own(key, null)))
          .toList();

  /** Those whose values may name files. */
  static final List<Parameter> WITH_FILES = List.of(SCHEME, MATRIX, DELAY);

  /** One that means nothing to the latency model. */
  private static Parameter ofCluster(String key, @Nullable String fallback) {
    Parameter parameter = own(key, fallback);
    OF_CLUSTER.add(parameter);
    return parameter;
  }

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

  static Map<Parameter, String> fallbacks() {
    Map<Parameter, String> texts = new HashMap<>();
    for (Parameter parameter : OWN) {
      if (parameter.fallback != null) {
        texts.put(parameter, parameter.fallback);
      }
    }
    return texts;
  }

  static List<String> keys() {
    return all().stream().map(Parameter::key).toList();
  }

  public static Parameter withKey(String key) {
    return all().get(keys().indexOf(key));
  }

  /** Whether only a cluster has it, so that a simulation does without. */
  boolean needsCluster() {
    return OF_CLUSTER.contains(this);
  }

  /** A value of this parameter, with each file that it names replaced. */
  String withFiles(String text, UnaryOperator<Path> change) {
    if (equals(MATRIX)) {
      return change.apply(Path.of(text)).toString();
    } else if (equals(DELAY)) {
      return TraceFile.in(text)
          .map(trace -> trace.at(change.apply(trace.file()).toString()))
          .orElse(text);
    } else if (equals(SCHEME)) {
      return Values.items(text).stream()
          .map(word -> SchemeFiles.file(word).map(change).map(Parameter::schemeWord).orElse(word))
          .collect(Collectors.joining(","));
    }
    return text;
  }

  /** A path stays one item of a list, even if a folder in it has a comma in its name. */
  private static String schemeWord(Path file) {
    return file.toString().replace(",", "\\,");
  }

  /** The files that a value of this parameter names. */
  List<Path> files(String text) {
    List<Path> files = new ArrayList<>();
    var unused =
        withFiles(
            text,
            file -> {
              files.add(file);
              return file;
            });
    return files;
  }

  /** Whether a list is one value, such as a speed for each node, and so no request for a sweep. */
  boolean takesList() {
    return List.of(SCHEME, DECODE_AT, STOP, POLICY, STORAGE, SPEEDS, LINK, TRACE_COLUMNS)
        .contains(this);
  }
}
