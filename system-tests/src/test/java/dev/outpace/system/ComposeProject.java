package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The shipped Compose files on an engine, driven by the commands of the manual. */
final class ComposeProject implements AutoCloseable {
  private static final Path FILES = Outpace.HOME.resolve("deploy/compose");

  private final ContainerEngine engine;
  private final Map<String, String> settings;
  private final Path credentials;
  private final String coordinators;

  /**
   * Starts nothing yet.
   *
   * @param coordinators the addresses that these files publish
   * @param variables those that the files read
   */
  ComposeProject(
      ContainerEngine engine,
      Path folder,
      String coordinators,
      Map<String, String> variables,
      String... files) {
    this.engine = engine;
    this.coordinators = coordinators;
    credentials = folder.resolve("credentials");
    settings = new HashMap<>(variables);
    settings.put(
        "COMPOSE_FILE",
        Arrays.stream(files)
            .map(file -> FILES.resolve(file).toString())
            .collect(Collectors.joining(":")));
  }

  /** Returns once all nodes are ready. */
  void up() {
    compose("up", "--detach");
    compose("cp", "coordinator:/credentials", credentials);
    awaitReady();
  }

  void awaitReady() {
    Outpace.Result status = outpace("cluster", "status", "--wait", "2m");
    assertThat(status.exitCode()).as(() -> status.err() + compose("logs")).isZero();
  }

  Path credentials() {
    return credentials;
  }

  String coordinators() {
    return coordinators;
  }

  /** Runs {@code docker compose}, and returns its output. */
  String compose(Object... words) {
    return succeed(Needs.tool("docker-compose"), words);
  }

  /** Runs a command from outside the containers, through the published ports. */
  Outpace.Result outpace(Object... words) {
    ProcessBuilder command = engine.program(Outpace.command(words).command().toArray());
    command.environment().put("OUTPACE_COORDINATOR", coordinators);
    command.environment().put("OUTPACE_CREDENTIALS", credentials.toString());
    return Outpace.run(command, Outpace.SHORT_LIVED);
  }

  /** A line for each running container of these services, or of all, in Go's template syntax. */
  List<String> inspect(String format, String... services) {
    return podman(containers(services), "inspect", "--format", format).lines().toList();
  }

  /** Freezes these services until a request has been answered without them. */
  void pauseUnder(TrafficProcess traffic, String... services) throws IOException {
    // Podman lists no paused containers to Compose, whose 'unpause' would thus do nothing.
    List<String> containers = containers(services);
    podman(containers, "pause");
    try {
      traffic.awaitRound();
    } finally {
      podman(containers, "unpause");
    }
  }

  /** Kills a service's process behind the engine's back, which then applies the restart policy. */
  void crash(String service) {
    succeed("kill", "-KILL", inspect("{{.State.Pid}}", service).get(0));
  }

  private List<String> containers(String... services) {
    return compose(concat(List.of("ps", "--quiet"), List.of(services))).lines().toList();
  }

  private String podman(List<String> containers, String... words) {
    return succeed("podman", concat(List.of(words), containers));
  }

  private String succeed(Object program, Object... words) {
    return Outpace.run(engine.program(concat(List.of(program), List.of(words))), settings)
        .ok()
        .out();
  }

  private static Object[] concat(List<?> first, List<?> second) {
    return Stream.concat(first.stream(), second.stream()).toArray();
  }

  @Override
  public void close() {
    compose("--profile", "bench", "down", "--volumes", "--remove-orphans", "--timeout", 0);
  }
}
