package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scripts that choose a JVM's flags and start it. */
class LauncherIT {
  /** Stands in for a version manager's shim: it has no release file, and shows its arguments. */
  private static final String SHIM =
      """
      [ "$1" = -version ] || exec printf '%%s\\n' "$@"
      echo 'openjdk version "17.0.15" 2025-04-15'
      echo 'OpenJDK %s VM (build 17.0.15+6, mixed mode)'
      """;

  @TempDir Path temp;
  private Path launcher = Outpace.HOME.resolve("bin/outpace");

  @Test
  void aJvmThatCannotStartSaysWhy() {
    Result result =
        Outpace.run(Outpace.command("--version"), Map.of("OUTPACE_JAVA_OPTS", "-Xmx1m"));
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("Too small maximum heap");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aJavacThatDoesNotRunIsNamed() throws IOException {
    program("javac", "echo 'Unable to locate a Java Runtime.' >&2; exit 1");
    program("mvn", "exit 1");
    Path checkout = Files.copy(Outpace.ROOT.resolve("outpace"), temp.resolve("outpace"));
    Result result =
        Outpace.run(
            Outpace.program("bash", checkout, "--version"),
            Map.of("JAVA_HOME", temp.toString(), "PATH", temp.resolve("bin") + ":/usr/bin:/bin"));
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("does not run (Unable to locate a Java Runtime.)");
  }

  @Test
  void onlyA64BitJvmIsAskedToAlignObjects() throws IOException {
    assertThat(flagsOfAnEdgeNode("64-Bit Server")).contains("ObjectAlignmentInBytes=64");
    assertThat(flagsOfAnEdgeNode("Client")).contains("UseSerialGC").doesNotContain("ObjectAlign");
  }

  @ParameterizedTest
  @CsvSource({
    "cluster, OUTPACE_JAVA_OPTS, G1",
    "edge, OUTPACE_EDGE_JAVA_OPTS, Parallel",
    "coordinator, JAVA_TOOL_OPTIONS, G1",
    "user, JDK_JAVA_OPTIONS, Parallel",
    "edge, _JAVA_OPTIONS, G1"
  })
  void aCollectorThatTheUserChoosesTakesThePlaceOfOurs(String role, String variable, String name) {
    assertThat(collectorOf(role, Map.of(variable, "-XX:+Use" + name + "GC"))).isEqualTo(name);
  }

  @Test
  void ofSeveralCollectorsTheLastWins() throws IOException {
    Path file = Files.writeString(temp.resolve("flags"), "'-XX:+UseParallelGC' # -XX:+UseZGC\n");
    Map.of("@" + file, "Parallel", "-XX:+UseSerialGC", "Serial", "-XX:-UseG1GC", "Serial")
        .forEach(
            (later, name) ->
                assertThat(
                        collectorOf(
                            "edge",
                            Map.of(
                                "JAVA_TOOL_OPTIONS", "-XX:+UseG1GC", "OUTPACE_JAVA_OPTS", later)))
                    .isEqualTo(name));
  }

  /** The JVM starts with all the flags of this command, and ends before it runs the program. */
  private String collectorOf(String command, Map<String, String> environment) {
    Map<String, String> all = new HashMap<>(environment);
    all.merge("OUTPACE_JAVA_OPTS", "-Xshare:auto -Xlog:gc --dry-run", (a, b) -> a + " " + b);
    return Outpace.run(Outpace.command(command), all)
        .ok()
        .out()
        .replaceFirst("(?s).*\\[gc *] Using (\\w+).*", "$1");
  }

  @Test
  void aCommandNeedsNoPlaceForArchives() throws IOException {
    Path file = Files.createFile(temp.resolve("not a folder"));
    Result result = down(file);
    assertThat(result.ok().err().lines()).singleElement().asString().startsWith("No cluster");
  }

  @Test
  @Tag("slow")
  @Tag("exclusive") // Archives are made only when a processor is idle.
  void archivesAreMadeOnceUsedAndPassedOverIfDamaged() throws IOException {
    Path cache = temp.resolve("someone's");
    for (int old = 0; old < 5; old++) {
      Files.createDirectories(cache.resolve("outpace/classes-" + old));
    }
    List<CompletableFuture<Result>> firstUses =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> down(cache), task -> new Thread(task).start()))
            .limit(3)
            .toList();
    firstUses.forEach(use -> assertThat(use.join().ok().err().lines()).hasSize(1));
    await()
        .atMost(Duration.ofMinutes(5))
        .ignoreExceptions()
        .until(() -> archives(cache).size() == 2);
    try (Stream<Path> folders = Files.list(cache.resolve("outpace"))) {
      assertThat(folders).hasSize(3);
    }

    Map<String, String> environment =
        Map.of("XDG_CACHE_HOME", cache.toString(), "OUTPACE_JAVA_OPTS", "-Xlog:class+load");
    for (String command : List.of("edge", "coordinator", "cluster")) {
      assertThat(Outpace.run(Outpace.command(command, "--help"), environment).ok().out())
          .as(command)
          .contains("picocli.CommandLine$Command source: shared objects file");
    }

    for (Path archive : archives(cache)) {
      Files.delete(archive);
      Files.writeString(archive, "damaged");
    }
    Result damaged = down(cache).ok();
    assertThat(damaged.err().lines()).hasSize(1);
    assertThat(damaged.out()).isEmpty();
  }

  @Test
  @Tag("slow")
  void anExperimentStartsOnlyOnceItsArchivesAreMadeOrMended() throws IOException {
    launcher = copyThatArchivesOnly("dev/outpace/cli/Main");
    Path cache = temp.resolve("cache");
    Map<String, String> environment =
        Map.of(
            "XDG_CACHE_HOME",
            cache.toString(),
            "OUTPACE_JAVA_OPTS",
            "-Xlog:class+load",
            "JAVA_TOOL_OPTIONS",
            "-XX:+UseParallelGC");

    Result first = Outpace.run(Outpace.program(launcher, "bench", "--help"), environment).ok();

    assertThat(first.out()).contains("dev.outpace.cli.Main source: shared objects file");
    assertThat(archives(cache)).hasSize(2);

    Path folder = archives(cache).get(0).getParent();
    Path jar;
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(folder, "picocli-*.jar")) {
      jar = jars.iterator().next();
    }
    byte[] whole = Files.readAllBytes(jar);
    FileTime copied = Files.getLastModifiedTime(jar);
    Files.write(jar, new byte[whole.length]);
    assertThat(down(cache).ok().err()).as("with a jar overwritten").startsWith("No cluster");
    Files.setLastModifiedTime(Files.write(jar, Arrays.copyOf(whole, whole.length / 2)), copied);
    assertThat(down(cache).ok().err()).as("with a jar cut short").startsWith("No cluster");

    Files.setLastModifiedTime(folder, FileTime.from(Instant.now().minus(Duration.ofHours(1))));
    assertThat(Outpace.run(Outpace.program(launcher, "bench", "--help"), environment).ok().out())
        .contains("dev.outpace.cli.Main source: shared objects file");
    assertThat(jar).hasBinaryContent(whole);
  }

  /** The launcher of a copy of the package whose archives take a moment to make. */
  private Path copyThatArchivesOnly(String className) throws IOException {
    Path copy = temp.resolve("package");
    Outpace.run(Outpace.program("cp", "-R", Outpace.HOME, copy), Map.of()).ok();
    Files.writeString(copy.resolve("conf/classes.list"), className + "\n");
    return copy.resolve("bin/outpace");
  }

  private Result down(Path cache) {
    return Outpace.run(
        Outpace.program(launcher, "cluster", "down", "--dir", temp),
        Map.of("XDG_CACHE_HOME", cache.toString()));
  }

  private static List<Path> archives(Path cache) throws IOException {
    try (Stream<Path> files = Files.walk(cache)) {
      return files.filter(file -> file.toString().endsWith(".jsa")).toList();
    }
  }

  private String flagsOfAnEdgeNode(String kind) throws IOException {
    program("java", SHIM.formatted(kind));
    StringBuilder flags = new StringBuilder();
    Result result = Outpace.run(Outpace.command("edge"), Map.of("JAVA_HOME", temp.toString()));
    for (String word : result.ok().out().lines().toList()) {
      flags.append(word.startsWith("@") ? Files.readString(Path.of(word.substring(1))) : word);
    }
    return flags.toString();
  }

  private void program(String name, String script) throws IOException {
    Path file = Files.createDirectories(temp.resolve("bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + script);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }
}
