package dev.outpace.cli.bench;

import dev.outpace.cli.cluster.ClusterOptions;
import dev.outpace.cli.common.DelayOption;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.cli.common.PolicyOption;
import dev.outpace.cli.plan.ParameterOptions;
import dev.outpace.cli.plan.SettingOptions;
import dev.outpace.lab.experiment.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * The flags that an experiment file has as keys. They are passed on as text, by name, so that a
 * flag and a key are read by the same code.
 */
final class ExperimentOptions {
  @Option(
      names = "--scheme",
      paramLabel = "LIST",
      description =
          "The schemes to compare (default: bd-ir,rateless-ir,replication,uncoded); names from 'scheme list', auto, or YAML files of your own.")
  @Nullable String scheme;

  @Option(
      names = "--decode-at",
      paramLabel = "LIST",
      description = "Where to decode: edge, user, or edge,user (default: edge).")
  @Nullable String decodeAt;

  @Option(
      names = "--stop",
      paramLabel = "LIST",
      description =
          "When to stop: paper (the design's stopping set), decodable, or both (default: paper).")
  @Nullable String stop;

  @Option(
      names = "--policy",
      paramLabel = "LIST",
      description = PolicyOption.HELP + "; a list compares them.")
  @Nullable String policy;

  @Option(
      names = "--matrix",
      paramLabel = "FILE",
      description = "Your own W (default: a random one).")
  @Nullable String matrix;

  @Option(
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "The numbers of W (default: gf2, or what --matrix needs).")
  @Nullable String field;

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      description =
          "For the field real, which it implies: the error allowed in an entry, as a share of |w| |x|, from 1e-9 to 0.1 (default: 1e-3).")
  @Nullable String tolerance;

  @Option(names = "--rows", paramLabel = "N", description = "The rows of W, k (default: 10000).")
  @Nullable String rows;

  @Option(names = "--cols", paramLabel = "N", description = "The columns of W, r (default: 10000).")
  @Nullable String cols;

  @Option(
      names = "--coordinators",
      paramLabel = "N",
      description = ClusterOptions.COORDINATORS_HELP)
  @Nullable String coordinators;

  @Option(names = "--edges", paramLabel = "N", description = "The edge nodes, e (default: 5).")
  @Nullable String edges;

  @Option(
      names = "--users",
      paramLabel = "N",
      description = "The users of a batch, u (default: 10).")
  @Nullable String users;

  @Option(
      names = "--storage",
      paramLabel = "LIST",
      description = "The share of W that a node may store, mu, for all or for each (default: 0.6).")
  @Nullable String storage;

  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      description = DelayOption.HELP + " (default: exp:30ms).")
  @Nullable String delay;

  @Mixin DelayOption trace = new DelayOption();

  @Option(
      names = "--pace",
      paramLabel = "paper|off",
      description = "Whether a product takes delta and the downlink is emulated (default: paper).")
  @Nullable String pace;

  @Option(
      names = "--time-scale",
      paramLabel = "N",
      description = "Stretch the delays, delta, the links and the downlink N times (default: 1).")
  @Nullable String timeScale;

  @Option(
      names = "--speeds",
      paramLabel = "LIST",
      description = "How fast each node computes, such as 2,1,1,0.5 (default: 1 for all).")
  @Nullable String speeds;

  @Option(
      names = "--link",
      paramLabel = "LIST",
      description =
          "Emulate this bandwidth and one-way delay, such as 20mbit:5ms, for all nodes or for each (default: none).")
  @Nullable String link;

  @Option(
      names = "--requests",
      paramLabel = "N",
      description = "The requests for each scheme (default: 400).")
  @Nullable String requests;

  @Option(
      names = "--duration",
      paramLabel = "DURATION",
      description = "Measure for this long, in place of a number of requests.")
  @Nullable String duration;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description =
          "Send N requests a second in an open loop, to one scheme after the other (default: a closed loop).")
  @Nullable String rate;

  @Option(
      names = "--arrivals",
      paramLabel = "even|poisson",
      description = "The gaps of an open loop (default: even).")
  @Nullable String arrivals;

  @Option(
      names = "--plan-for",
      paramLabel = "rate|idle",
      description =
          "Whether an open loop's designs are chosen for its rate or for an idle cluster (default: idle).")
  @Nullable String planFor;

  @Option(
      names = "--in-flight",
      paramLabel = "N",
      description = "The requests that a closed loop keeps in flight (default: 1).")
  @Nullable String inFlight;

  @Option(
      names = "--interleave",
      paramLabel = "yes|no",
      description =
          "Whether schemes take turns request by request (default: yes, but no with faults, --rate or --in-flight).")
  @Nullable String interleave;

  @Option(
      names = "--user-processes",
      paramLabel = "N",
      description = "The processes that the users are spread over (default: 1).")
  @Nullable String userProcesses;

  @Option(
      names = "--gateway",
      description =
          "Each user process sends its users' vectors as one query (default: a connection and a query for each user).")
  boolean gateway;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "The deadline of a request (default: 10s).")
  @Nullable String timeout;

  @Option(
      names = "--warm-up",
      paramLabel = "DURATION",
      description =
          "How long to send requests that are not counted (default: 2s for each edge process, from 18s to 120s).")
  @Nullable String warmUp;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Fixes W, the vectors, the delays and the faults (default: random, and printed).")
  @Nullable String seed;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description =
          "Run it all N times, under consecutive seeds, for intervals across them (default: 1).")
  @Nullable String seeds;

  @Mixin ParameterOptions design = new ParameterOptions();
  @Mixin SettingOptions hardware = new SettingOptions();

  /** The parameters that the command's flags, or their environment variables, give. */
  static Map<Parameter, String> given(CommandSpec command) {
    Map<Parameter, String> values = new HashMap<>();
    for (Parameter parameter : Parameter.all()) {
      String text = text(command.findOption("--" + parameter.key()));
      if (text != null) {
        values.put(parameter, text);
      }
    }
    return values;
  }

  /** What was typed for a flag, or else set in its environment variable. */
  static @Nullable String text(@Nullable OptionSpec option) {
    if (option == null) {
      return null;
    }
    List<String> typed = option.originalStringValues();
    if (!typed.isEmpty() && option.isMultiValue()) {
      return option.splitRegex().isEmpty()
          ? FileOptions.asOneValue(typed)
          : String.join(",", typed);
    } else if (!typed.isEmpty()) {
      return option.typeInfo().isBoolean()
          ? Objects.toString(option.getValue())
          : typed.get(typed.size() - 1);
    }
    try {
      return option.command().defaultValueProvider().defaultValue(option);
    } catch (Exception e) {
      throw new IllegalStateException("the environment cannot be read", e);
    }
  }
}
