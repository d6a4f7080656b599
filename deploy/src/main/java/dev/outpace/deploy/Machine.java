package dev.outpace.deploy;

import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.ClusterFolder;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** This machine or another, with the cluster's folder on it. Connects when first needed. */
final class Machine implements AutoCloseable {
  /** Where another host keeps its copy of the distribution, within its folder. */
  static final String PACKAGE = "package";

  private final @Nullable Host host;
  private final ClusterSpec spec;

  /** The agent's request that enters the folder. */
  private List<String> entrance;

  private String folder = "";
  private @Nullable Agent agent;
  private boolean closed;
  private boolean ours;

  private Machine(@Nullable Host host, ClusterSpec spec, List<String> entrance) {
    this.host = host;
    this.spec = spec;
    this.entrance = entrance;
  }

  /** A temporary machine's folder is removed when it is closed, or this process dies. */
  static Machine local(Path dir, ClusterSpec spec, boolean temporary) {
    return new Machine(
        null, spec, List.of(temporary ? "adopt" : "enter", dir.toAbsolutePath().toString()));
  }

  /** The folder is named for the cluster and the host, since hosts may share a disk. */
  static Machine remote(Host host, ClusterSpec spec, boolean temporary) {
    if (temporary) {
      return new Machine(host, spec, List.of("scratch", host.dir()));
    }
    String parent = host.dir().isEmpty() ? ".local/state/outpace" : host.dir();
    String name = spec.get("id").orElseThrow() + "-" + host.name().replaceAll("[@:]", "_");
    return new Machine(host, spec, List.of("visit", parent + "/" + name));
  }

  String name() {
    return host == null ? "localhost" : host.name();
  }

  @Nullable Host host() {
    return host;
  }

  /** The absolute path of the cluster's folder there. */
  synchronized String folder() throws IOException {
    agent();
    return folder;
  }

  /** The words that run bin/outpace there. They name bash, as the folder may be mounted noexec. */
  List<String> command(List<String> arguments) throws IOException {
    String home = host == null ? Installation.home().toString() : folder() + "/" + PACKAGE;
    return join("bash", join(home + "/bin/outpace", arguments));
  }

  /** Sends a request to agent.sh, and returns its output. */
  String ask(String request, String... words) throws IOException {
    return ask(request, List.of(words));
  }

  String ask(String request, List<String> words) throws IOException {
    return exchange(join(request, words), new byte[0]);
  }

  /** Lets the nodes that were started here outlive this process. */
  synchronized void commit() throws IOException {
    boolean anyStarted = !ask("commit").isEmpty();
    if (anyStarted && host != null && spec.launcher().endsWhatItStarted()) {
      ask("linger");
      agent().outliveUs();
    }
  }

  /** Copies a file to a path within the folder. */
  void put(Path file, String path) throws IOException {
    byte[] content = Files.readAllBytes(file);
    String mode = Files.isExecutable(file) ? "700" : "600";
    exchange(List.of("put", path, mode, Integer.toString(content.length)), content);
  }

  Map<String, NodeProcess> processes(List<String> nodes) throws IOException {
    Map<String, NodeProcess> processes = new LinkedHashMap<>();
    for (String line : ask("states", nodes).lines().toList()) {
      String[] fields = line.split(" ", 4);
      State state =
          switch (fields[2]) {
            case "running" -> State.RUNNING;
            case "paused" -> State.PAUSED;
            case "elsewhere" -> State.UNKNOWN;
            case "doubtful" ->
                host == null && ClusterFolder.servedHere(Path.of(folder()), fields[0])
                    ? State.UNKNOWN
                    : State.DEAD;
            default -> State.DEAD;
          };
      String place = state == State.UNKNOWN ? fields[3] : name();
      processes.put(fields[0], new NodeProcess(place, Long.parseLong(fields[1]), state));
    }
    return processes;
  }

  /**
   * The nodes that were started from the folder and not stopped since, whatever its settings say.
   */
  List<String> startedNodes() throws IOException {
    return ask("nodes").lines().toList();
  }

  /** Sends a request that starts, signals or removes nodes, unless {@link #refuseShared} throws. */
  void control(String request, List<String> words) throws IOException {
    refuseShared();
    ask(request, words);
  }

  /** Throws if another host, which shares the folder, has started nodes from it. */
  synchronized void refuseShared() throws IOException {
    if (ours) {
      return;
    }
    for (NodeProcess process : processes(startedNodes()).values()) {
      if (process.state() == State.UNKNOWN) {
        throw new BadInputException(
            "The nodes of %s were started on another host (%s), and %s cannot see or stop their processes; run this command there or, if they no longer run from this folder, delete %s/run."
                .formatted(folder(), process.host(), host == null ? "this one" : name(), folder()));
      }
    }
    ours = true;
  }

  /**
   * Runs bin/outpace there, connected to the returned process's input and output.
   *
   * @param secret a variable as NAME=VALUE, which reaches it through no file and no command line
   */
  Process attach(List<String> arguments, String secret, Path log) throws IOException {
    List<String> command = join("become", command(arguments));
    Agent carrier = connect(Redirect.to(log.toFile()), secret);
    try {
      carrier.ask(command);
      return carrier.process();
    } catch (IOException e) {
      carrier.close();
      throw explained(e);
    }
  }

  private synchronized String exchange(List<String> words, byte[] payload) throws IOException {
    Agent current = agent();
    try {
      return current.ask(words, payload);
    } catch (IOException e) {
      if (!(e instanceof Agent.Refusal)) {
        agent = null;
      }
      throw explained(e);
    }
  }

  private Agent agent() throws IOException {
    if (closed) {
      throw new IOException("The cluster has been closed.");
    }
    if (agent == null || !agent.process().isAlive()) {
      Agent fresh = connect(Redirect.PIPE);
      try {
        folder = fresh.ask(entrance);
      } catch (IOException e) {
        fresh.close();
        throw explained(e);
      }
      if (entrance.get(0).equals("scratch")) {
        entrance = List.of("adopt", folder);
      }
      agent = fresh;
    }
    return agent;
  }

  private Agent connect(Redirect errors, String... variables) throws IOException {
    List<String> environment = join("environment", spec.environment());
    environment.addAll(List.of(variables));
    String javaHome = host == null ? System.getProperty("java.home") : host.javaHome();
    if (!javaHome.isEmpty()) {
      environment.add("JAVA_HOME=" + javaHome);
    }
    try {
      Host other = host;
      Agent fresh =
          other == null
              ? new Agent(List.of("bash", "-c", Agent.BOOTSTRAP, "outpace-agent"), errors)
              : Logins.paced(() -> new Agent(spec.launcher().shell(other, spec), errors));
      fresh.ask(environment);
      return fresh;
    } catch (IOException e) {
      throw explained(e);
    }
  }

  private IOException explained(IOException error) {
    String cause = String.valueOf(error.getMessage()).replaceFirst("^outpace: ", "");
    if (host == null || error instanceof Agent.Refusal) {
      return new IOException("On " + name() + ": " + cause, error);
    }
    return new IOException(
        "Cannot reach %s (%s); %s."
            .formatted(name(), cause.replaceFirst("\\.$", ""), spec.launcher().remedy(host)),
        error);
  }

  static List<String> join(String first, List<String> rest) {
    List<String> words = new ArrayList<>(List.of(first));
    words.addAll(rest);
    return words;
  }

  /** Kills the nodes that were started here and not committed. */
  @Override
  public synchronized void close() {
    closed = true;
    if (agent != null) {
      agent.close();
      agent = null;
    }
  }
}
