package dev.outpace.system;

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
}
