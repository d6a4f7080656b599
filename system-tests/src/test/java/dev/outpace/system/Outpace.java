package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs the packaged product as a user would. Words may be strings, paths or numbers. */
final class Outpace {
  static final Path HOME = Path.of(System.getProperty("outpace.home"));
  static final Path ROOT = Path.of(System.getProperty("outpace.root"));
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  /**
   * The environment for processes that serve a few small requests. They compile only what is hot,
   * which saves a third of their processor time. A test of speed, memory or flags does without it.
   */
  static final Map<String, String> SHORT_LIVED =
      Map.of(
          "OUTPACE_SHORT_LIVED",
          "true",
          "OUTPACE_CLIENT_JAVA_OPTS",
          "-XX:TieredStopAtLevel=1 -XX:Tier3InvocationThreshold=2000"
              + " -XX:Tier3MinInvocationThreshold=1000 -XX:Tier3CompileThreshold=8000");

  private Outpace() {}

  record Result(int exitCode, String out, String err) {
    /** This result, after checking that the command succeeded. */
    Result ok() {
      assertThat(exitCode).as("exit code after%n%s%s", out, err).isZero();
      return this;
    }

    JsonNode json() {
      try {
        return new ObjectMapper().readTree(ok().out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** A cluster that is up until it is closed. */
  record Running(Path dir) implements AutoCloseable {
    /** Runs a command against this cluster. It and the nodes that it starts are short-lived. */
    Result run(Object... words) {
      ProcessBuilder command = command(words);
      command.environment().put("OUTPACE_DIR", dir.toString());
      return Outpace.run(command, SHORT_LIVED);
    }

    JsonNode status() {
      return run("cluster", "status", "--json").json();
    }

    @Override
    public void close() {
      run("cluster", "down").ok();
    }
  }

  static Running cluster(Path dir, Object... flags) {
    List<Object> words = new ArrayList<>(List.of("cluster", "up"));
    words.addAll(List.of(flags));
    Running cluster = new Running(dir);
    cluster.run(words.toArray()).ok();
    return cluster;
  }

  /** {@code bin/outpace} with these arguments. */
  static ProcessBuilder command(Object... words) {
    ProcessBuilder command = program(words);
    command.command().add(0, HOME.resolve("bin/outpace").toString());
    return command;
  }

  /** Any program, with the JDK of the tests and none of the developer's own settings. */
  static ProcessBuilder program(Object... words) {
    var program =
        new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
    program.environment().keySet().removeIf(name -> name.startsWith("OUTPACE_"));
    program.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return program;
  }

  static Result run(Object... words) {
    return run(command(words), Map.of());
  }

  static Result run(ProcessBuilder command, Map<String, String> environment) {
    command.environment().putAll(environment);
    return run(command, TIMEOUT);
  }

  static Result run(ProcessBuilder command, Duration timeout) {
    try {
      Path out = Files.createTempFile("outpace", ".out");
      Path err = Files.createTempFile("outpace", ".err");
      Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        boolean ended = process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS);
        assertThat(ended)
            .as("%s ends in time%n%s", command.command(), Files.readString(err))
            .isTrue();
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }
}
