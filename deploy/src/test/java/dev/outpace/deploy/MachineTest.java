package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.store.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent script, with {@code sleep} standing in for nodes. */
class MachineTest {
  @TempDir Path dir;

  private Machine open() {
    return Machine.local(dir, ClusterSpec.DEFAULT, false);
  }

  private static State state(Machine machine, String node) throws IOException {
    return machine.processes(List.of(node)).get(node).state();
  }

  @Test
  void onlyCommittedNodesOutliveTheAgent() throws IOException {
    try (Machine machine = open()) {
      machine.ask("start", "kept", "sleep", "60");
      machine.ask("commit");
      machine.ask("start", "dropped", "sleep", "60");
      assertThat(state(machine, "dropped")).isEqualTo(State.RUNNING);
    }
    try (Machine machine = open()) {
      assertThat(state(machine, "dropped")).isEqualTo(State.DEAD);
      assertThat(state(machine, "kept")).isEqualTo(State.RUNNING);
      machine.ask("signal", "STOP", "kept");
      machine.ask("stop", "kept");
      assertThat(state(machine, "kept")).isEqualTo(State.DEAD);
    }
  }

  @Test
  void aProcessThatTookOverThePidIsLeftAlone() throws IOException {
    Process stranger = new ProcessBuilder("sleep", "60").start();
    try (Machine machine = open()) {
      machine.ask("run", "sleep", "0.05"); // Start times are kept in ticks of 10 ms.
      machine.ask("start", "node", "true");
      Path record = dir.resolve("run/node.pid");
      Files.writeString(
          record, Files.readString(record).replaceFirst("pid=\\d+", "pid=" + stranger.pid()));
      assertThat(state(machine, "node")).isEqualTo(State.DEAD);
      machine.ask("stop", "node");
      assertThat(stranger.isAlive()).isTrue();
    } finally {
      stranger.destroy();
    }
  }

  @Test
  void aNodeBelongsToItsFolderWhenThatIsMovedAndNotToACopy() throws IOException {
    try (Machine machine = Machine.local(dir.resolve("first"), ClusterSpec.DEFAULT, false)) {
      machine.ask("start", "node", "sleep", "60");
      machine.commit();
      machine.ask("run", "cp", "-a", ".", "../copy");
    }
    Path moved = Files.move(dir.resolve("first"), dir.resolve("moved"));
    try (Machine copy = Machine.local(dir.resolve("copy"), ClusterSpec.DEFAULT, false);
        Machine original = Machine.local(moved, ClusterSpec.DEFAULT, false)) {
      assertThat(state(copy, "node")).isEqualTo(State.DEAD);
      copy.ask("stop", "node");
      assertThat(state(original, "node")).isEqualTo(State.RUNNING);
      original.ask("stop", "node");
    }
  }

  @Test
  void aJvmThatStepsOutToItsPerformanceCountersIsNotTakenForDead() throws IOException {
    Path counters = Files.createDirectories(dir.resolve("tmp/hsperfdata_someone"));
    try (Machine machine = Machine.local(dir.resolve("cluster"), ClusterSpec.DEFAULT, false)) {
      machine.ask("run", "mkfifo", "../moved");
      machine.ask(
          "start",
          "node",
          "bash",
          "-c",
          "cd \"$0\" && echo >../../moved && exec sleep 60",
          counters.toString());
      machine.ask("run", "cat", "../moved");
      assertThat(state(machine, "node")).isEqualTo(State.RUNNING);
    }
  }

  @Test
  void wordsAndFilesArriveUnchanged() throws IOException {
    String name = "a b'\"$(echo c)`echo d`;*\ne";
    byte[] content = new byte[300_000];
    new Random(1).nextBytes(content);
    Path file = Files.write(dir.resolve("source"), content);
    try (Machine machine = open()) {
      machine.put(file, "sub/" + name);
      assertThat(dir.resolve("sub").resolve(name)).hasBinaryContent(content);
      assertThatThrownBy(() -> machine.put(file, "source/below")).hasMessageContaining("source");
      assertThat(machine.ask("run", "printf", "%s", name)).isEqualTo(name);
    }
  }

  @Test
  void anInterruptLeavesATemporaryMachineWhole() throws IOException {
    Path scratch = dir.resolve("scratch");
    try (Machine machine = Machine.local(scratch, ClusterSpec.DEFAULT, true)) {
      machine.ask("start", "node", "sleep", "60");
      Thread.currentThread().interrupt();
      assertThat(state(machine, "node")).isEqualTo(State.RUNNING);
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(scratch).doesNotExist();
  }

  /** A restart changes the boot id, and another container the name. Another host changes both. */
  @ParameterizedTest
  @CsvSource({
    "true, true, false, UNKNOWN",
    "true, false, true, UNKNOWN",
    "false, true, true, UNKNOWN",
    "true, false, false, DEAD",
    "false, true, false, DEAD",
    "false, false, true, DEAD"
  })
  void aNodeThatMayRunOnAnotherHostIsNeitherTakenForDeadNorForgotten(
      boolean otherName, boolean otherBoot, boolean locked, State expected) throws IOException {
    Path record = dir.resolve("run/node.pid");
    String text;
    try (Machine machine = open()) {
      machine.ask("start", "node", "sleep", "60");
      text = Files.readString(record);
    }
    text = otherName ? text.replace("host=", "host=other-") : text;
    Files.writeString(record, otherBoot ? text.replace("birth=", "birth=other-") : text);

    try (FolderLock lock = new FolderLock(dir.resolve("node"));
        Machine machine = open()) {
      if (locked) {
        lock.announce();
      }
      assertThat(state(machine, "node")).isEqualTo(expected);
      Throwable refusal = catchThrowable(() -> machine.control("stop", List.of("node")));
      if (expected == State.UNKNOWN) {
        assertThat(refusal).hasMessageContaining("started on another host");
        assertThat(record).exists();
      } else {
        assertThat(refusal).isNull();
        assertThat(record).doesNotExist();
      }
    }
  }
}
