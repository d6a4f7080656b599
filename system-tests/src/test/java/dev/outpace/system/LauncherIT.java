package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  void anExperimentStartsOnlyOnceItsArchivesAreMade() throws IOException {
    Path cache = temp.resolve("cache");
    Map<String, String> environment =
        Map.of("XDG_CACHE_HOME", cache.toString(), "OUTPACE_JAVA_OPTS", "-Xlog:class+load");

    Result first = Outpace.run(Outpace.command("bench", "--help"), environment).ok();

    assertThat(first.out()).contains("dev.outpace.cli.Main source: shared objects file");
    assertThat(archives(cache)).hasSize(2);
  }

  private Result down(Path cache) {
    return Outpace.run(
        Outpace.command("cluster", "down", "--dir", temp),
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
