package dev.outpace.deploy;

import dev.outpace.coding.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Delays that are read from a file: {@code trace:FILE[:SCALE]}.
 *
 * @param scale as it was written, or empty
 */
public record TraceFile(Path file, String scale) {
  private static final Pattern FORM =
      Pattern.compile(
          "trace(?::(.*?)(?::([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?))?)?",
          Pattern.CASE_INSENSITIVE);

  /** The trace in this value of {@code --delay}, or empty if it is of another kind. */
  public static Optional<TraceFile> in(String delay) {
    Matcher match = FORM.matcher(delay.strip());
    if (!match.matches()) {
      return Optional.empty();
    }
    if (match.group(1) == null || match.group(1).isEmpty()) {
      throw new BadInputException(
          "The delay '" + delay + "' names no file; write trace:FILE or trace:FILE:SCALE.");
    }
    String scale = match.group(2) == null ? "" : match.group(2);
    return Optional.of(new TraceFile(Path.of(match.group(1)), scale));
  }

  /** The same delays, with the file of a trace taken to be relative to {@code folder}. */
  public static String relativeTo(Path folder, String delay) {
    return in(delay).map(trace -> trace.at(folder.resolve(trace.file).toString())).orElse(delay);
  }

  /** What the file's values are multiplied by. */
  public double factor() {
    return scale.isEmpty() ? 1 : Double.parseDouble(scale);
  }

  /** Where another host keeps it, within the cluster's folder. */
  String copy() {
    return "traces/" + file.getFileName();
  }

  /** The same delays, read from this path. */
  public String at(String path) {
    return "trace:" + path + (scale.isEmpty() ? "" : ":" + scale);
  }
}
