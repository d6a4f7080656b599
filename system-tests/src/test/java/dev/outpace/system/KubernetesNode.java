package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A real Kubernetes cluster of one node, which has the image {@code localhost/outpace:latest}. It
 * runs in namespaces of its own with no route out, and closing it ends whatever it runs.
 */
final class KubernetesNode implements AutoCloseable {
  /** An image with {@code sleep} and {@code tar}. */
  static final String BUSYBOX = "localhost/busybox:1";

  private static final Path SCRIPTS =
      Outpace.ROOT.resolve("system-tests/src/test/resources/kubernetes");

  private final Path folder;
  private final Map<String, String> settings;
  private final Process machine;
  private final ProcessHandle init;

  KubernetesNode(Path folder) throws IOException {
    this.folder = folder;
    Path image = ContainerEngine.image();
    Needs.that(Files.isDirectory(Path.of("/sys/fs/cgroup/memory")), "cgroups of version 1");
    Path programs = Needs.tool("kubelet").getParent();
    settings =
        Map.of(
            "PATH", programs + ":" + System.getenv("PATH"),
            "KUBECONFIG", folder.resolve("kubeconfig").toString(),
            "KUBECACHEDIR", folder.resolve("cache").toString());
    ProcessBuilder start =
        Outpace.program(SCRIPTS.resolve("isolate.sh"), SCRIPTS.resolve("node.sh"), image);
    start.directory(Files.createDirectories(folder).toFile()).environment().putAll(settings);
    Path log = folder.resolve("node.log");
    machine = TestNetwork.start(start, log);
    await()
        .atMost(Duration.ofMinutes(6))
        .until(() -> Files.exists(folder.resolve("ready")) || !machine.isAlive());
    assertThat(machine.isAlive()).as("the node runs%n%s", Files.readString(log)).isTrue();
    init = machine.children().flatMap(ProcessHandle::children).findFirst().orElseThrow();
  }

  /** A program of this machine, run on the node. It can reach Services by their full names. */
  ProcessBuilder program(Object... words) {
    ProcessBuilder program = Outpace.program(words);
    program.command().addAll(0, List.of("nsenter", "--all", "--target=" + init.pid()));
    program.environment().putAll(settings);
    return program;
  }

  /**
   * Runs kubectl in the namespace {@code outpace}, checks its exit code, and returns its output.
   */
  String kubectl(Object... words) {
    Result result = tryKubectl(words);
    assertThat(result.exitCode())
        .as(() -> "kubectl %s%n%s%s".formatted(List.of(words), result.err(), state()))
        .isZero();
    return result.out();
  }

  private Result tryKubectl(Object... words) {
    ProcessBuilder command = program("kubectl", "--namespace=outpace");
    command.command().addAll(Outpace.program(words).command());
    return Outpace.run(command, Map.of());
  }

  private String state() {
    return tryKubectl("get", "pods").out()
        + tryKubectl("events", "--types=Warning").out()
        + tryKubectl("logs", "-l", "app.kubernetes.io/name", "--all-containers", "--prefix").out();
  }

  /** A Service's port 7400, on a port of the node's loopback until this is closed. */
  record Forward(Process kubectl, String address) implements AutoCloseable {
    @Override
    public void close() {
      kubectl.descendants().forEach(ProcessHandle::destroyForcibly);
      kubectl.onExit().join();
    }
  }

  Forward forward(String service) throws IOException {
    Process kubectl =
        program("kubectl", "--namespace=outpace", "port-forward", "service/" + service, ":7400")
            .redirectErrorStream(true)
            .start();
    String line = kubectl.inputReader().readLine();
    assertThat(line).startsWith("Forwarding from 127.0.0.1:");
    return new Forward(kubectl, line.split(" ", -1)[2]);
  }

  @Override
  public void close() throws IOException {
    machine.getOutputStream().close();
    assertThat(machine.onExit().join().exitValue()).as("the node leaves no cgroup").isZero();
    // JUnit would warn of every link in the images.
    Outpace.run(Outpace.program("rm", "-rf", folder), Map.of()).ok();
  }
}
