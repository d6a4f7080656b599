package dev.outpace.cli.cluster;

import dev.outpace.cli.common.DelayOption;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Link;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Hosts;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a command that starts a cluster. One that was left out is null. */
public final class ClusterOptions {
  public static final String LINK_HELP =
      "Emulate each edge node's bandwidth and one-way delay, as in 20mbit:5ms; a comma list gives"
          + " each node its own (default: none).";

  public static final String USERS_HELP =
      "Fix the vectors in a full batch, u (default: as many as suit the model; 10 with --window).";

  public static final String WINDOW_HELP =
      "Fix how long a batch waits for more vectors (default: only while an earlier batch runs; 2ms with --users).";

  public static final String COORDINATORS_HELP =
      "The coordinators, any of which can serve (default: 1, or as many as --hosts names).";

  @Option(names = "--coordinators", paramLabel = "N", description = COORDINATORS_HELP)
  @Nullable Integer coordinators;

  @Option(
      names = "--edges",
      paramLabel = "N",
      description = "The edge nodes, e (default: 5, or as many as --hosts names).")
  @Nullable Integer edges;

  @Option(names = "--users", paramLabel = "N", description = USERS_HELP)
  @Nullable Integer users;

  @Option(names = "--delay", paramLabel = "SPEC", description = DelayOption.HELP)
  @Nullable String delay;

  @Mixin DelayOption trace = new DelayOption();

  @Option(names = "--link", paramLabel = "RATE:DELAY", description = LINK_HELP)
  @Nullable String link;

  @Option(
      names = "--pace",
      paramLabel = "paper|off",
      description = "Whether a product takes the paper's time, delta, or runs at full speed.")
  @Nullable String pace;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the delays (default: random, and printed).")
  @Nullable Long seed;

  @Mixin PlacementOptions placement = new PlacementOptions();

  public ClusterSpec spec() {
    return spec(ClusterSpec.DEFAULT);
  }

  /** The defaults, with the flags that were given. */
  public ClusterSpec spec(ClusterSpec defaults) {
    ClusterSpec spec = placement.applyTo(defaults);
    Hosts hosts = placement.hosts();
    spec =
        hosts == null ? spec : spec.withEdges(hosts.edges()).withCoordinators(hosts.coordinators());
    spec = coordinators == null ? spec : spec.withCoordinators(coordinators);
    spec = edges == null ? spec : spec.withEdges(edges);
    spec = users == null ? spec : spec.withUsers(users);
    spec = seed == null ? spec : spec.withSeed(seed);
    if (delay != null) {
      // A mistake is reported from here, before any process starts.
      trace.parse(delay, spec.edges());
      spec = spec.withDelay(delay).withTraceColumns(Objects.requireNonNullElse(trace.columns, ""));
    }
    if (link != null) {
      var unused = Link.parseAll(link, spec.edges());
      spec = spec.withLink(link);
    } else if (spec.edges() != defaults.edges()) {
      spec = spec.withLink(Link.resized(spec.link().orElse("none"), spec.edges()));
    }
    if (pace != null && !pace.matches("(?i)paper|off")) {
      throw new BadInputException("'" + pace + "' is not a pace; use paper or off.");
    }
    return pace == null ? spec : spec.withPace(pace.equalsIgnoreCase("paper"));
  }
}
