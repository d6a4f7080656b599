package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator does to the folder of a running cluster. */
@Tag("slow")
class FolderIT {
  @TempDir Path temp;

  @AfterEach
  void killWhatAFailureLeft() {
    Survivors.under(temp).forEach(ProcessHandle::destroyForcibly);
  }

  @Test
  void aMovedFolderKeepsItsClusterAndADeletedOneEndsIt() throws IOException {
    SampleProduct sample = SampleProduct.in(temp);
    Path first = Outpace.cluster(temp.resolve("a"), "--edges", 1).dir();
    Running moved = new Running(Files.move(first, temp.resolve("b")));
    moved.run("model", "load", "sample", sample.w(), "--scheme", "uncoded").ok();
    assertThat(first).doesNotExist();
    moved.run("fault", "restart", "coordinator").ok();
    sample.assertAnswered(moved.run(sample.infer()));

    assertThat(Survivors.under(temp)).hasSize(2);
    run("rm", "-r", moved.dir());
    await().atMost(Live.PATIENCE).until(() -> Survivors.under(temp).isEmpty());
    assertThat(moved.dir()).doesNotExist();
  }

  @Test
  void aCopyIsAClusterOfItsOwn() throws IOException {
    SampleProduct sample = SampleProduct.in(temp);
    Object[] load = {"model", "load", "sample", sample.w(), "--scheme", "uncoded"};
    try (Running original = Outpace.cluster(temp.resolve("prod"), "--edges", 1);
        Running copy = new Running(temp.resolve("copy"))) {
      var pids = original.status().findValues("pid");
      run("cp", "-a", original.dir(), copy.dir());

      Result early = copy.run(load);
      assertThat(early.exitCode()).isEqualTo(1);
      assertThat(early.err()).contains("No cluster is running in " + copy.dir());
      copy.run("cluster", "down").ok();

      assertThat(copy.run("cluster", "up", "--json").json().findValues("pid"))
          .doesNotContainAnyElementsOf(pids);
      copy.run(load).ok();
      sample.assertAnswered(copy.run(sample.infer()));
      assertThat(original.run("model", "list").ok().out()).doesNotContain("sample");
      assertThat(original.status().findValues("pid")).isEqualTo(pids);
    }
  }

  @Test
  void anotherHostThatSharesTheFolderIsSentToTheOneThatRunsTheCluster() throws IOException {
    Needs.that("root".equals(System.getProperty("user.name")), "root, to make namespaces");
    try (Running cluster = Outpace.cluster(temp.resolve("shared"), "--edges", 1)) {
      var pids = cluster.status().findValues("pid");
      String settings = Files.readString(cluster.dir().resolve("cluster.settings"));
      String home = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();

      for (String command :
          List.of(
              "cluster down",
              "cluster up",
              "cluster status",
              "fault kill edge-1",
              "fault heal",
              "model list")) {
        // It has a name, processes and a loopback of its own.
        ProcessBuilder other =
            Outpace.program(
                "unshare",
                "--uts",
                "--net",
                "--pid",
                "--fork",
                "--mount-proc",
                "sh",
                "-c",
                "hostname other && ip link set lo up && \"$0\" " + command,
                Outpace.HOME.resolve("bin/outpace"));
        Result result = Outpace.run(other, Map.of("OUTPACE_DIR", cluster.dir().toString()));
        assertThat(result.exitCode()).as(command).isNotZero();
        assertThat(result.err()).as(command).contains("started on another host (" + home + ")");
      }

      assertThat(cluster.dir().resolve("cluster.settings")).hasContent(settings);
      assertThat(cluster.status().findValues("pid")).isEqualTo(pids);
    }
    assertThat(Survivors.under(temp)).isEmpty();
  }

  private static void run(Object... words) {
    Outpace.run(Outpace.program(words), Map.of()).ok();
  }
}
