package dev.outpace.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.OutpaceClient;
import dev.outpace.coding.numbers.Field;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;

/**
 * {@link Traffic} from a process of its own, for a cluster on a network that the tests are not on.
 */
final class TrafficProcess implements AutoCloseable {
  /** The model that is asked, which the test loads under {@link #NAME}. */
  static final Weights MODEL = new Weights(Field.INT, 600, 64, 25);

  static final String NAME = "m";

  private final Path log;
  private final Process process;

  /**
   * Returns once the first answers have been checked.
   *
   * @param place makes a command run on the cluster's network
   */
  TrafficProcess(
      Function<Object[], ProcessBuilder> place, String coordinators, Path credentials, Path log)
      throws IOException {
    this.log = log;
    process =
        TestProgram.command(place, TrafficProcess.class, coordinators, credentials)
            .redirectError(log.toFile())
            .start();
    awaitRound();
  }

  /** Returns once a request that was sent after this call is answered, and none has failed. */
  void awaitRound() throws IOException {
    if (process.isAlive()) {
      process.outputWriter(UTF_8).append('\n').flush();
    }
    String reply = process.inputReader(UTF_8).readLine();
    assertThat(reply).as("every answer is exact%n%s", Files.readString(log)).isEqualTo("exact");
  }

  @Override
  public void close() throws IOException {
    try {
      awaitRound();
    } finally {
      process.getOutputStream().close();
      process.onExit().join();
    }
    assertThat(process.exitValue()).as("exit code after%n%s", Files.readString(log)).isZero();
  }

  /** Waits a round for each line of its input, and ends with the input. */
  public static void main(String[] arguments) {
    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (Traffic traffic =
        new Traffic(
            OutpaceClient.connect(arguments[0], Path.of(arguments[1])), Map.of(NAME, MODEL))) {
      while (input.readLine() != null) {
        traffic.awaitRound();
        System.out.println("exact");
      }
    } catch (IOException | RuntimeException e) {
      e.printStackTrace();
      System.exit(1);
    }
  }
}
