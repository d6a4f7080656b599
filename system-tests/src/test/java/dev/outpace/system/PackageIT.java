package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, as someone meets it who has only Java. */
@Tag("slow")
class PackageIT {
  private static final String NAME = "outpace-" + System.getProperty("outpace.version");

  @TempDir Path temp;

  @Test
  void runsTheDemoFromAReadOnlyFolderWithSpacesOnTheNewestJdk() throws IOException {
    try (TestNetwork network = new TestNetwork(1)) {
      Path place = Files.createDirectory(temp.resolve("my apps"));
      network
          .run(1, "tar", "-xzf", Outpace.HOME.resolveSibling(NAME + ".tar.gz"), "-C", place)
          .ok();
      Path home = place.resolve(NAME);
      for (String file :
          List.of(
              "completion/outpace.bash",
              "deploy/kubernetes/kustomization.yaml",
              "docs/cluster.md")) {
        assertThat(home.resolve(file)).isNotEmptyFile();
      }
      assertThat(home.resolve("examples")).isNotEmptyDirectory();
      Path link = Files.createSymbolicLink(temp.resolve("outpace"), home.resolve("bin/outpace"));
      network.run(1, "chmod", "a+rx", temp).ok();
      Path work = Files.createDirectory(temp.resolve("work"));
      network.run(1, "chown", 65534, work).ok();

      // Root can write anywhere, so the package is read-only only for another user.
      Object[] asNobody = {"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"};
      ProcessBuilder demo = network.on(1, asNobody, link, "demo", "--requests", 5);
      Result result =
          Outpace.run(
              demo.directory(work.toFile()),
              Map.of("JAVA_HOME", newestJdk().toString(), "PATH", "/usr/bin:/bin"));
      assertThat(result.ok().out() + result.err()).doesNotContain("WARNING", "[warning]");
      assertThat(result.out()).contains("rateless-ir");
      assertThat(network.programs(1)).isEmpty();
    }
  }

  @Test
  void holdsTheClientThatItsPythonExamplesImport() {
    Path archive = Outpace.HOME.resolveSibling(NAME + ".tar.gz");
    Outpace.run(Outpace.program("tar", "-xzf", archive, "-C", temp), Map.of()).ok();
    Path home = temp.resolve(NAME);
    Path python = Needs.file("/usr/bin/python3");
    Path installed = temp.resolve("installed");
    ProcessBuilder pip =
        Outpace.program(python, "-m", "pip", "install", "--target", installed, "./python");
    pip.command().addAll(List.of("--no-index", "--no-deps", "--no-build-isolation"));
    Outpace.run(pip.directory(home.toFile()), Map.of()).ok();

    Path example = home.resolve("examples/python/power_iteration.py");
    Outpace.run(Outpace.program(python, example, "--help"), Map.of("PYTHONPATH", "" + installed))
        .ok();
  }

  /** A JDK 25 if there is one, since {@link DemoIT} has the JDK of the tests. */
  private static Path newestJdk() throws IOException {
    try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
      return installed
          .filter(jdk -> jdk.toString().contains("-25-"))
          .sorted()
          .findFirst()
          .orElse(Path.of(System.getProperty("java.home")));
    }
  }
}
