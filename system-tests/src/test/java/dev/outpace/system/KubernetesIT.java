package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.system.KubernetesNode.Forward;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped manifests on a real cluster, by the steps of the manual and of their comments. */
@Tag("containers")
class KubernetesIT {
  private static final String PATIENCE = "--timeout=150s";
  private static final String FIRST = "coordinator.outpace.svc.cluster.local:7400";
  private static final String SECOND = "coordinator-2.outpace.svc.cluster.local:7400";

  @TempDir Path temp;
  private Path manifests;
  private Path credentials;
  private KubernetesNode node;

  @Test
  void noRequestFailsWhilePodsAreDeletedWithOneCoordinatorOrTwo() throws IOException {
    try (KubernetesNode started = new KubernetesNode(temp.resolve("node"))) {
      node = started;
      copyManifests();
      apply();
      loadModel();
      try (TrafficProcess traffic = traffic(FIRST)) {
        replace(traffic, "edge-1");
        replace(traffic, "coordinator-0");
      }
      runBench();

      addSecondCoordinator();
      try (TrafficProcess traffic = traffic(FIRST + "," + SECOND)) {
        replace(traffic, "edge-2");
        replace(traffic, "coordinator-0");
        replace(traffic, "coordinator-1");
      }
      assertThat(node.kubectl("get", "pods", "-o", "jsonpath={..restartCount}").split(" ", -1))
          .as("no container crashed, ran out of memory or failed a probe")
          .containsOnly("0");
    }
  }

  /** Names the images at hand, and asks for less processor time so that all pods fit one node. */
  private void copyManifests() throws IOException {
    manifests = temp.resolve("kubernetes");
    credentials = manifests.resolve("credentials");
    Path shipped = Outpace.HOME.resolve("deploy/kubernetes");
    Outpace.run(Outpace.program("cp", "-R", shipped, manifests), Map.of()).ok();
    edit("kustomization.yaml", "newName: .*", "newName: localhost/outpace");
    edit("kustomization.yaml", "newTag: .*", "newTag: latest");
    edit("results.yaml", "image: .*", "image: " + KubernetesNode.BUSYBOX);
    for (String file : new String[] {"coordinator.yaml", "edge.yaml", "bench.yaml"}) {
      edit(file, "requests: \\{cpu: [^,]+", "requests: {cpu: 100m");
    }
    Outpace.run("cluster", "credentials", credentials).ok();
  }

  private void edit(String name, String pattern, String replacement) throws IOException {
    Path file = manifests.resolve(name);
    assertThat(file).content().containsPattern(pattern);
    Files.writeString(file, Files.readString(file).replaceAll(pattern, replacement));
  }

  private void apply() {
    node.kubectl("apply", "--warnings-as-errors", "-k", manifests);
    node.kubectl("rollout", "status", PATIENCE, "statefulset/coordinator", "statefulset/edge");
  }

  private void loadModel() throws IOException {
    Path w = TrafficProcess.MODEL.save(temp.resolve("W.npy"));
    try (Forward coordinator = node.forward("coordinator")) {
      outpace(coordinator.address(), "cluster", "status", "--wait", "2m");
      outpace(coordinator.address(), "model", "load", TrafficProcess.NAME, w, "--scheme", "bd-ir");
    }
  }

  private void runBench() throws IOException {
    node.kubectl("patch", "job", "bench", "-p", "{\"spec\":{\"suspend\":false}}");
    node.kubectl("wait", "--for=condition=complete", PATIENCE, "job/bench");
    node.kubectl("apply", "--warnings-as-errors", "-f", manifests.resolve("results.yaml"));
    node.kubectl("wait", "--for=condition=ready", PATIENCE, "pod/results");
    node.kubectl("cp", "results:/results/bench", temp.resolve("report"));
    SmallBench.assertAllExact(temp.resolve("report"), 100);
  }

  private void addSecondCoordinator() throws IOException {
    node.kubectl("delete", "statefulset/coordinator", "job/bench");
    edit("kustomization.yaml", "(?m)^# (components:|  - )", "$1");
    apply();
    try (Forward first = node.forward("coordinator");
        Forward second = node.forward("coordinator-2")) {
      String both = first.address() + "," + second.address();
      assertThat(outpace(both, "cluster", "status", "--wait", "2m"))
          .containsPattern("coordinator +ready")
          .containsPattern("coordinator-2 +ready");
    }
  }

  /** Deletes a pod, and waits until its successor is ready. */
  private void replace(TrafficProcess traffic, String pod) throws IOException {
    node.kubectl("delete", "pod", pod, PATIENCE);
    traffic.awaitRound();
    node.kubectl("wait", "--for=create", PATIENCE, "pod/" + pod);
    node.kubectl("wait", "--for=condition=ready", PATIENCE, "pod/" + pod);
    traffic.awaitRound();
  }

  private TrafficProcess traffic(String coordinators) throws IOException {
    return new TrafficProcess(
        node::program, coordinators, credentials, temp.resolve("traffic.log"));
  }

  private String outpace(String coordinators, Object... words) {
    Stream<Object> program = Stream.of(Outpace.HOME.resolve("bin/outpace"));
    ProcessBuilder command = node.program(Stream.concat(program, Stream.of(words)).toArray());
    command.environment().put("OUTPACE_COORDINATOR", coordinators);
    command.environment().put("OUTPACE_CREDENTIALS", credentials.toString());
    return Outpace.run(command, Outpace.SHORT_LIVED).ok().out();
  }
}
