package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.Settings;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What to start. Immutable. Each setting is kept under the name of its flag or variable. */
public final class ClusterSpec {
  public static final ClusterSpec DEFAULT =
      new ClusterSpec(
          Map.of("edges", "5", "users", "10", "delay", "none", "pace", "off", "launcher", "SSH"));

  /** The window of a cluster that was given only the width of its batches. */
  public static final Duration USUAL_WINDOW = Duration.ofMillis(2);

  private static final String FILE = "cluster.settings";
  private static final String LINK = "link";
  static final String TRACE_COLUMNS = "trace-columns";
  private static final String COORDINATORS = "coordinators";
  private static final String EDGE_PROCESSES = "edge-processes";
  private static final String PLACES = "places";

  /**
   * The lines that every file has, so that one without them is damaged. This list never grows: any
   * other key is written only where it differs from {@link #DEFAULT}, and makes the file format 2.
   */
  private static final Set<String> FORMAT_1_KEYS =
      Set.of(
          "OUTPACE_COORDINATOR_JAVA_OPTS",
          "OUTPACE_EDGE_JAVA_OPTS",
          "OUTPACE_JAVA_OPTS",
          "OUTPACE_USER_JAVA_OPTS",
          "advertise",
          "delay",
          "edges",
          "hosts",
          "id",
          "insecure",
          "launcher",
          "listen",
          "pace",
          "seed",
          "ssh-config",
          "threads",
          "users",
          "window");

  private static final List<String> FLAGS =
      List.of(
          COORDINATORS,
          "edges",
          EDGE_PROCESSES,
          "users",
          "threads",
          "delay",
          TRACE_COLUMNS,
          "pace",
          LINK,
          "seed",
          "window",
          "listen",
          "advertise",
          "insecure",
          "hosts",
          "ssh-config",
          "launcher");
  private static final List<String> VARIABLES =
      Stream.of("", "COORDINATOR_", "EDGE_", "USER_")
          .map(role -> "OUTPACE_" + role + "JAVA_OPTS")
          .toList();
  static final List<String> KEYS =
      Stream.of(FLAGS, VARIABLES, List.of("id", PLACES)).flatMap(List::stream).toList();

  private final Map<String, String> values;

  private ClusterSpec(Map<String, String> values) {
    this.values = values;
  }

  /** What was last started from this folder. */
  public static Optional<ClusterSpec> recordedIn(Path dir) throws IOException {
    return recordedIn(dir, KEYS);
  }

  static ClusterSpec requiredIn(Path dir) throws IOException {
    return recordedIn(dir)
        .orElseThrow(() -> new IOException("The cluster's settings have gone from " + dir + "."));
  }

  static Optional<ClusterSpec> recordedIn(Path dir, List<String> keys) throws IOException {
    Path file = dir.resolve(FILE);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    Settings settings = Settings.read(file, 2);
    ClusterSpec spec = DEFAULT;
    try {
      for (String key : keys) {
        if (FORMAT_1_KEYS.contains(key) || settings.has(key)) {
          spec = spec.with(key, URLDecoder.decode(settings.get(key), UTF_8));
        }
      }
      var unused =
          List.of(
              spec.coordinators(),
              spec.edges(),
              spec.edgeProcesses(),
              spec.users(),
              spec.seed(),
              spec.launcher());
    } catch (IllegalArgumentException e) {
      throw new DamagedFileException(file, "a value cannot be read: " + e.getMessage());
    }
    return Optional.of(spec);
  }

  void recordIn(Path dir) throws IOException {
    Map<String, String> encoded = new HashMap<>();
    KEYS.stream()
        .filter(key -> FORMAT_1_KEYS.contains(key) || !text(key).equals(DEFAULT.text(key)))
        .forEach(key -> encoded.put(key, URLEncoder.encode(text(key), UTF_8)));
    Settings.write(dir.resolve(FILE), FORMAT_1_KEYS.containsAll(encoded.keySet()) ? 1 : 2, encoded);
  }

  public ClusterSpec withCoordinators(int coordinators) {
    return coordinators == 1
        ? with(COORDINATORS, "")
        : withCount(COORDINATORS, coordinators, Limits.COORDINATORS);
  }

  public ClusterSpec withEdges(int edges) {
    return withCount("edges", edges, Limits.EDGES);
  }

  /** The JVMs that the edge nodes are dealt over. With as many as nodes, or more, each has one. */
  public ClusterSpec withEdgeProcesses(int processes) {
    return withCount(EDGE_PROCESSES, processes, Limits.EDGES);
  }

  /** Every file has a number of users, so it takes a window to show that the default was given. */
  public ClusterSpec withUsers(int users) {
    ClusterSpec spec = withCount("users", users, Limits.BATCH_VECTORS);
    return spec.fixesBatches() ? spec : spec.withWindow(USUAL_WINDOW);
  }

  /** Whether --users or --window was given. */
  boolean fixesBatches() {
    return users() != DEFAULT.users() || get("window").isPresent();
  }

  /** The threads with which each edge node multiplies. */
  public ClusterSpec withThreads(int threads) {
    return withCount("threads", threads, 1024);
  }

  /** The text of {@code --delay}. */
  public ClusterSpec withDelay(String delay) {
    return with("delay", TraceFile.relativeTo(Path.of("").toAbsolutePath(), delay));
  }

  /** The text of {@code --trace-columns}; empty leaves them to be found. */
  public ClusterSpec withTraceColumns(String columns) {
    return with(TRACE_COLUMNS, columns);
  }

  /** The text of {@code --link}: one link for all edge nodes, or one for each. */
  public ClusterSpec withLink(String link) {
    return with(LINK, link.strip().equals("none") ? "" : link.strip());
  }

  public ClusterSpec withPace(boolean paced) {
    return with("pace", paced ? "paper" : "off");
  }

  public ClusterSpec withSeed(long seed) {
    return with("seed", Long.toString(seed));
  }

  public ClusterSpec withWindow(Duration window) {
    return with("window", Durations.format(window));
  }

  public ClusterSpec withListen(Address listen) {
    return with("listen", listen.toString());
  }

  public ClusterSpec withAdvertise(String host) {
    return with("advertise", host);
  }

  public ClusterSpec withInsecure(boolean insecure) {
    return with("insecure", insecure ? "true" : "");
  }

  /** Spreads the nodes over these hosts, in turn, in place of this machine. */
  public ClusterSpec withHosts(Hosts hosts) {
    boolean same = hosts().map(Hosts::all).equals(Optional.of(hosts.all()));
    return with("hosts", hosts.text()).withPlaces(same ? places() : List.of());
  }

  /** The hosts of the first edge nodes, by name, where a resize has settled them. */
  List<String> places() {
    return get(PLACES).map(names -> List.of(names.split(","))).orElse(List.of());
  }

  ClusterSpec withPlaces(List<String> hosts) {
    return with(PLACES, String.join(",", hosts));
  }

  /** It is not recorded. */
  public ClusterSpec withCompilation(Compilation compilation) {
    return with("compilation", compilation.name());
  }

  Compilation compilation() {
    return get("compilation").map(Compilation::valueOf).orElse(Compilation.BACKGROUND);
  }

  public ClusterSpec withSshConfig(Path file) {
    return with("ssh-config", file.toAbsolutePath().normalize().toString());
  }

  public ClusterSpec withLauncher(Launcher launcher) {
    return with("launcher", launcher.name());
  }

  public int coordinators() {
    return get(COORDINATORS).map(Integer::parseInt).orElse(1);
  }

  public int edges() {
    return Integer.parseInt(text("edges"));
  }

  int edgeProcesses() {
    return Math.min(edges(), get(EDGE_PROCESSES).map(Integer::parseInt).orElse(Limits.EDGES));
  }

  public int users() {
    return Integer.parseInt(text("users"));
  }

  public String delay() {
    return text("delay");
  }

  public Optional<String> link() {
    return get(LINK);
  }

  public boolean paced() {
    return text("pace").equals("paper");
  }

  public Optional<Long> seed() {
    return get("seed").map(Long::valueOf);
  }

  public boolean insecure() {
    return get("insecure").isPresent();
  }

  Optional<Hosts> hosts() {
    return get("hosts").map(text -> new Hosts(text, "the recorded hosts"));
  }

  Launcher launcher() {
    return Launcher.valueOf(text("launcher"));
  }

  /** With the JVM options that this process's environment sets for nodes. */
  ClusterSpec withJavaOptions() {
    ClusterSpec spec = this;
    for (String name : VARIABLES) {
      spec = spec.with(name, System.getenv().getOrDefault(name, text(name)));
    }
    return spec;
  }

  /** Without what holds for one start only. */
  ClusterSpec afterDown() {
    ClusterSpec spec =
        withDelay("none")
            .withTraceColumns("")
            .withLink("none")
            .withPace(false)
            .withInsecure(false)
            .with("seed", "");
    if (insecure()) {
      spec = spec.with("listen", "").with("advertise", "");
    }
    for (String name : VARIABLES) {
      spec = spec.with(name, "");
    }
    return spec;
  }

  /** The JVM options, each as NAME=VALUE. */
  List<String> environment() {
    List<String> variables = new ArrayList<>();
    VARIABLES.forEach(name -> variables.add(name + "=" + text(name)));
    if (compilation() == Compilation.LAZY) {
      variables.add("OUTPACE_SHORT_LIVED=true");
    }
    return variables;
  }

  /** Those of these flags that are set, as arguments. */
  List<String> arguments(String... flags) {
    List<String> words = new ArrayList<>();
    for (String flag : flags) {
      get(flag).ifPresent(value -> words.add("--" + flag + "=" + value));
    }
    return words;
  }

  /** The flags whose values differ. */
  List<String> differences(ClusterSpec other) {
    return FLAGS.stream()
        .filter(
            flag ->
                flag.equals("hosts")
                    ? !hosts().map(Hosts::all).equals(other.hosts().map(Hosts::all))
                    : !text(flag).equals(other.text(flag)))
        .map(flag -> "--" + flag)
        .toList();
  }

  Optional<String> get(String key) {
    return Optional.of(text(key)).filter(value -> !value.isEmpty());
  }

  ClusterSpec with(String key, String value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(key, value);
    return new ClusterSpec(changed);
  }

  private String text(String key) {
    return values.getOrDefault(key, "");
  }

  private ClusterSpec withCount(String flag, int count, int most) {
    if (count < 1 || count > most) {
      throw new BadInputException(
          "--%s is %d; give a number from 1 to %d.".formatted(flag, count, most));
    }
    return with(flag, Integer.toString(count));
  }
}
