package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Ends of logs as the JVM and the roles write them. */
class LogsTest {
  private static final String STARTED =
      """
      2 compiler directives added
      WARNING: Using incubator modules: jdk.incubator.vector
      2026-01-05T10:00:00.000Z INFO EdgeNode - edge-1 runs with kernel plain
      """;

  @Test
  void aProcessThatWasKilledHasNoLastWords() {
    assertThat(Logs.cause(STARTED, "edge")).isEmpty();
    assertThat(Logs.lastWords("", "edge")).contains("names no cause");
  }

  @Test
  void runningOutOfMemoryNamesTheRolesVariable() {
    String exit = "Terminating due to java.lang.OutOfMemoryError: Java heap space\n";
    assertThat(Logs.cause(STARTED + exit, "edge"))
        .contains("It ran out of memory (Java heap space); raise -Xmx in OUTPACE_EDGE_JAVA_OPTS.");

    String halt =
        """
        2026-01-05T10:00:01.000Z ERROR NettyLoop - Stopping on an internal error.
        java.lang.OutOfMemoryError: Java heap space
        \tat dev.outpace.Somewhere.allocate(Somewhere.java:1)
        """;
    assertThat(Logs.lastWords(STARTED + halt, "coordinator"))
        .contains("out of memory", "OUTPACE_COORDINATOR_JAVA_OPTS");
    assertThat(
            Logs.lastWords("Error occurred during initialization\nToo small maximum heap", "user"))
        .contains("(Too small maximum heap)");
  }

  @Test
  void troubleThatTheProcessOutlivedIsNoCause() {
    assertThat(Logs.cause("java.lang.OutOfMemoryError: Java heap space\n" + STARTED, "edge"))
        .isEmpty();
  }

  @Test
  void ourOwnSentenceWinsOverWhatIsLoggedWhileStopping() {
    assertThat(Logs.cause("outpace: The port is taken.\n" + STARTED, "edge"))
        .contains("The port is taken.");
  }

  @Test
  void anythingElseIsQuoted() {
    assertThat(Logs.lastWords("Unrecognized option: -Xy\nError: Could not create the JVM.", "edge"))
        .isEqualTo("Unrecognized option: -Xy Error: Could not create the JVM.");
  }
}
