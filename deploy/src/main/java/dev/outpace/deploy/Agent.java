package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * A conversation with agent.sh on one host. The script kills the nodes that were not committed when
 * its input ends, so they cannot outlive this process even if it gets SIGKILL. Not thread-safe.
 */
final class Agent implements AutoCloseable {
  /** Reads the script from standard input. With the next, the only text that a shell parses. */
  static final String BOOTSTRAP = "IFS= read -r -d \"\" script && eval \"$script\"";

  /** Ctrl-C must reach this JVM alone, which then stops the others in order. */
  private static final String DETACH =
      "trap '' INT HUP; command -v setsid >/dev/null && exec setsid \"$@\"; exec \"$@\"";

  private static final String END = "\001outpace ";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Through a jump host, ssh follows the cause with up to three lines on its effects. */
  private static final int COMPLAINT_LINES = 4;

  /** The host was reached, but the request failed there. */
  static final class Refusal extends IOException {
    Refusal(String message) {
      super(message);
    }
  }

  private final Process process;
  private final Future<String> complaints;
  private boolean lingering;

  /** Runs {@code shell}, a command that gives {@link #BOOTSTRAP} to a bash somewhere. */
  Agent(List<String> shell, Redirect errors) throws IOException {
    List<String> command = new ArrayList<>(List.of("bash", "-c", DETACH, "outpace-agent"));
    command.addAll(shell);
    Process started = new ProcessBuilder(command).redirectError(errors).start();
    process = started;
    complaints = Tasks.start(() -> new String(started.getErrorStream().readAllBytes(), UTF_8));
    try (InputStream script = Objects.requireNonNull(Agent.class.getResourceAsStream("agent.sh"))) {
      exchange((new String(script.readAllBytes(), UTF_8) + "\0").getBytes(UTF_8), new byte[0]);
    }
  }

  /** Returns what the request printed. */
  String ask(List<String> words) throws IOException {
    return ask(words, new byte[0]);
  }

  String ask(List<String> words, byte[] payload) throws IOException {
    return exchange(
        (words.size() + "\0" + String.join("\0", words) + "\0").getBytes(UTF_8), payload);
  }

  /** Has {@link #close} leave the script running. */
  void outliveUs() {
    lingering = true;
  }

  Process process() {
    return process;
  }

  private String exchange(byte[] request, byte[] payload) throws IOException {
    Future<String> reply =
        Tasks.start(
            () -> {
              OutputStream out = process.getOutputStream();
              out.write(request);
              out.write(payload);
              out.flush();
              return readReply();
            });
    try {
      // A large file may cross a slow link: 20 kB/s is enough.
      return Tasks.finish(reply, PATIENCE.plusSeconds(payload.length / 20_000));
    } catch (Refusal e) {
      throw e;
    } catch (IOException e) {
      // A late reply would be taken for the next one.
      String complaint = reply.isDone() ? lastComplaint() : "";
      end();
      throw complaint.isEmpty() ? e : new IOException(complaint, e);
    }
  }

  private String lastComplaint() {
    try {
      List<String> lines = Tasks.finish(complaints, Duration.ofSeconds(2)).strip().lines().toList();
      return String.join(
          " ", lines.subList(Math.max(0, lines.size() - COMPLAINT_LINES), lines.size()));
    } catch (IOException e) {
      return "";
    }
  }

  private String readReply() throws IOException {
    StringBuilder output = new StringBuilder();
    String line = readLine();
    while (!line.startsWith(END)) {
      output.append(line).append('\n');
      line = readLine();
    }
    if (!line.equals(END + 0)) {
      throw new Refusal(output.toString().strip().replace('\n', ' '));
    }
    return output.toString().replaceFirst("\n+\\z", "");
  }

  private String readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next; (next = process.getInputStream().read()) != '\n'; line.write(next)) {
      if (next < 0) {
        throw new EOFException("the connection ended");
      }
    }
    return line.toString(UTF_8);
  }

  /** An srun whose node has died does not heed SIGTERM, and neither does a paused process. */
  private void end() {
    ProcessHandle handle = process.toHandle();
    handle.destroy();
    process.onExit().completeOnTimeout(process, 3, TimeUnit.SECONDS).join();
    handle.destroyForcibly();
  }

  /** Ends the input, and waits for the script to clear up. */
  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    try {
      process.getOutputStream().close();
      process.waitFor(lingering ? 0 : 15, TimeUnit.SECONDS);
    } catch (IOException e) {
      // It has ended already.
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      if (!lingering) {
        end();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
