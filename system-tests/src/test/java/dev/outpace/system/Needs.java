package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What a test needs from outside the project. Without it the test is skipped, or in CI fails. */
final class Needs {
  private Needs() {}

  static void that(boolean present, String what) {
    assumeTrue(present || "true".equals(System.getenv("CI")), "needs " + what);
  }

  static Path file(String path) {
    Path file = Outpace.ROOT.resolve(path).normalize();
    that(Files.exists(file), file.toString());
    return file;
  }

  /** A program that {@code .ci/run} has installed from conda-forge. */
  static Path tool(String name) {
    return file(
        System.getenv().getOrDefault("OUTPACE_TEST_TOOLS", "target/tools") + "/bin/" + name);
  }

  /**
   * A folder of the public data that OUTPACE_TEST_DATA names. That data is not part of the project,
   * so if none is named the test is skipped, even in CI.
   */
  static Path data(String folder) {
    String named = System.getenv().getOrDefault("OUTPACE_TEST_DATA", "");
    assumeFalse(named.isEmpty(), "needs the folder of public data in OUTPACE_TEST_DATA");
    Path path = Outpace.ROOT.resolve(named).resolve(folder).normalize();
    assertThat(path).as("the folder named by OUTPACE_TEST_DATA").isDirectory();
    return path;
  }
}
