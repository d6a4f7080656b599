package dev.outpace.deploy;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cause of a process's end from its log. */
final class Logs {
  /** How much of a log's end is looked at: enough for a stack trace with its causes. */
  static final int LINES = 200;

  private static final String ERROR = "outpace: ";
  private static final Pattern OUT_OF_MEMORY =
      Pattern.compile("java\\.lang\\.OutOfMemoryError: (.*)|(Too small \\w+ heap)");

  /** What the JVM says at every start, and the lines of a stack trace. */
  private static final Pattern NOISE =
      Pattern.compile("\\s*|\t.*|WARNING: Using incubator.*|\\d+ compiler directives added");

  /** A line that a role logs while it goes on working. */
  private static final Pattern ROUTINE = Pattern.compile("\\d{4}-\\S+ (INFO|WARN) .*");

  private Logs() {}

  /**
   * Why a process ended, as a sentence; empty if it had no last words, as after SIGKILL.
   *
   * @param role coordinator, edge or user
   */
  static Optional<String> cause(String log, String role) {
    List<String> lines = log.lines().filter(line -> !NOISE.matcher(line).matches()).toList();
    List<String> last = lines.subList(afterRoutine(lines), lines.size());
    for (String line : last) {
      Matcher memory = OUT_OF_MEMORY.matcher(line);
      if (memory.find()) {
        return Optional.of(
            "It ran out of memory (%s); raise -Xmx in OUTPACE_%s_JAVA_OPTS."
                .formatted(
                    memory.group(memory.group(1) == null ? 2 : 1), role.toUpperCase(Locale.ROOT)));
      }
    }
    if (last.isEmpty()) {
      return Optional.empty();
    }
    // Our own sentence comes last, and the JVM's report of a crash starts with what matters.
    return Optional.of(
        last.stream()
            .filter(line -> line.startsWith(ERROR))
            .reduce((earlier, later) -> later)
            .map(line -> line.substring(ERROR.length()))
            .orElse(String.join(" ", last.subList(0, Math.min(4, last.size())))));
  }

  /** As {@link #cause}, for a process that nobody meant to kill. */
  static String lastWords(String log, String role) {
    return cause(log, role)
        .orElse("Its log names no cause; check whether the system killed it for lack of memory.");
  }

  /**
   * The place after the last sign of normal work. Other threads may still log while a process
   * stops, so those after our own error sentence do not count.
   */
  private static int afterRoutine(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      if (lines.get(i).startsWith(ERROR)) {
        return i;
      }
    }
    int at = lines.size();
    while (at > 0 && !ROUTINE.matcher(lines.get(at - 1)).matches()) {
      at--;
    }
    return at;
  }
}
