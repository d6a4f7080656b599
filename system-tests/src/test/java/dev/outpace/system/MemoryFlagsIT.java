package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the launcher divides a process's memory, as a stand-in for Java sees it. */
class MemoryFlagsIT {
  /** Takes a folder and a file, which stand in for the cgroups and our place in them. */
  private static final String IN_CGROUPS =
      "mount --bind \"$1\" /sys/fs/cgroup && mount --bind \"$2\" /proc/$$/cgroup && shift 2 && exec \"$@\"";

  @TempDir Path temp;

  @BeforeEach
  void makeJava() throws IOException {
    Path java = Files.createDirectories(temp.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho \"$@\"\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
    Files.writeString(temp.resolve("release"), "JAVA_VERSION=\"17\"\n");
  }

  /** The rows are from the table in docs/reference/limits.md. */
  @ParameterizedTest
  @CsvSource({"edge, 256m, 59, 29", "edge, 1g, 756, 76", "coordinator, 2G, 1216, 608"})
  void heapAndBuffersLeaveRoomForTheJvm(String role, String memory, int heap, int buffers) {
    assertThat(launch(Outpace.command(role), Map.of("OUTPACE_MEMORY", memory)).ok().out())
        .contains("-Xmx" + heap + "m", "-XX:MaxDirectMemorySize=" + buffers + "m");
  }

  @ParameterizedTest
  @CsvSource({"lots, give a size", "0%, give a size", "101%, give a size", "128m, 256 MiB or more"})
  void anUnusableSizeIsRefused(String memory, String remedy) {
    Result result = launch(Outpace.command("edge"), Map.of("OUTPACE_MEMORY", memory));
    assertThat(result.exitCode()).isNotZero();
    assertThat(result.err().lines()).singleElement().asString().contains(remedy);
  }

  /** The JVM reads this variable first, so a flag of ours would override it. */
  @Test
  void aHeapThatTheUserChoosesIsLeftAlone() {
    Map<String, String> chosen =
        Map.of("OUTPACE_MEMORY", "1g", "JAVA_TOOL_OPTIONS", "-XX:MaxRAMPercentage=10");
    assertThat(launch(Outpace.command("edge"), chosen).ok().out()).doesNotContain("-Xmx");
  }

  /** Slurm limits the job, and puts each task in a cgroup further down. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "0::, ., memory.max, max",
    "4:memory:, memory, memory.limit_in_bytes, 9223372036854771712"
  })
  void aLimitFurtherUpCounts(String line, String top, String file, String none) throws IOException {
    Needs.that(System.getProperty("user.name").equals("root"), "root");
    Path cgroups = temp.resolve("cgroups");
    Path task = Files.createDirectories(cgroups.resolve(top).resolve("job/step/task"));
    Files.writeString(task.resolve(file), none + "\n");
    Files.writeString(task.resolveSibling(file), (4L << 30) + "\n");
    Files.writeString(task.getParent().resolveSibling(file), (1L << 30) + "\n");
    Path place = Files.writeString(temp.resolve("place"), line + "/job/step/task\n");
    Path launcher = Outpace.HOME.resolve("bin/outpace");
    Object[] edge = {
      "unshare", "--mount", "sh", "-c", IN_CGROUPS, "sh", cgroups, place, launcher, "edge"
    };

    assertThat(launch(Outpace.program(edge), Map.of()).ok().out()).contains("-Xmx256m");
    assertThat(launch(Outpace.program(edge), Map.of("OUTPACE_MEMORY", "100%")).ok().out())
        .contains("-Xmx756m");
    Map<String, String> tooMuch = Map.of("OUTPACE_MEMORY", "8g", "OUTPACE_JAVA_OPTS", "-Xmx1g");
    assertThat(launch(Outpace.program(edge), tooMuch).ok().err())
        .contains("-Xmx1g is more than the 756 MiB");
  }

  private Result launch(ProcessBuilder command, Map<String, String> environment) {
    command.environment().put("JAVA_HOME", temp.toString());
    return Outpace.run(command, environment);
  }
}
