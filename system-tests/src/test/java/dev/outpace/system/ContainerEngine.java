package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Podman, with the image {@code outpace} and nothing else in its store. It has network, mount and
 * process namespaces of its own, and no route out. So it can pull nothing, its published ports are
 * on a loopback of its own, and closing it ends whatever it runs.
 */
final class ContainerEngine implements AutoCloseable {
  private static final Path SCRIPT =
      Outpace.ROOT.resolve("system-tests/src/test/resources/containers/engine.sh");

  private final Path folder;
  private final Map<String, String> settings;
  private final Process namespaces;
  private final ProcessHandle init;

  /** Keeps its files in this folder, whose path must be short enough for a socket. */
  ContainerEngine(Path folder) throws IOException {
    this.folder = folder;
    Path image = image();
    Path socket = Files.createDirectories(folder).resolve("engine.sock");
    settings =
        Map.of(
            "CONTAINERS_CONF", folder.resolve("containers.conf").toString(),
            "CONTAINERS_STORAGE_CONF", folder.resolve("storage.conf").toString(),
            "DOCKER_CONFIG", folder.resolve("docker").toString(),
            "DOCKER_HOST", "unix://" + socket);
    ProcessBuilder server =
        Outpace.program(
            "unshare", "--net", "--pid", "--mount-proc", "--kill-child", "bash", SCRIPT, folder);
    server.environment().putAll(settings);
    Path log = folder.resolve("engine.log");
    namespaces = TestNetwork.start(server, log);
    await().until(() -> Files.exists(socket) || !namespaces.isAlive());
    assertThat(namespaces.isAlive()).as("the engine runs%n%s", Files.readString(log)).isTrue();
    init = namespaces.children().findFirst().orElseThrow();
    try {
      assertThat(run("ip", "route").ok().out()).as("routes out of the engine").isEmpty();
      run("podman", "load", "--quiet", "--input", image).ok();
    } catch (AssertionError e) {
      end();
      throw e;
    }
  }

  /** The archive that {@code .ci/image} wrote. It holds {@code localhost/outpace:latest}. */
  static Path image() {
    Needs.that(System.getProperty("user.name").equals("root"), "root");
    return Needs.file(System.getenv().getOrDefault("OUTPACE_TEST_IMAGE", "target/image.tar"));
  }

  /** A program of this machine, in the engine's namespaces. */
  ProcessBuilder program(Object... words) {
    ProcessBuilder program = Outpace.program(words);
    program.command().addAll(0, List.of("nsenter", "--all", "--target=" + init.pid()));
    program.environment().putAll(settings);
    return program;
  }

  Outpace.Result run(Object... words) {
    return Outpace.run(program(words), Map.of());
  }

  @Override
  public void close() {
    try {
      // Frozen processes do not die, and cgroups would outlast the namespaces.
      run("podman", "unpause", "--all");
      run("podman", "rm", "--all", "--force", "--time=0");
      run("sh", "-c", "rmdir /sys/fs/cgroup/*/libpod_parent/conmon /sys/fs/cgroup/*/libpod_parent");
    } finally {
      end();
    }
  }

  private void end() {
    init.destroyForcibly();
    namespaces.onExit().join();
    // JUnit would warn of each link in the image.
    Outpace.run(Outpace.program("rm", "-rf", folder.resolve("store")), Map.of()).ok();
  }
}
