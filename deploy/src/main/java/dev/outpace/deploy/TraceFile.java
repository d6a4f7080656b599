package dev.outpace.deploy;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file in {@code --delay trace:FILE[:SCALE]}, which the coordinator must find from its own
 * folder and host.
 */
record TraceFile(Path file, String scale) {
  private static final Pattern FORM = Pattern.compile("(?i)trace:(.+?)(:[\\d.eE+-]+|)");

  static Optional<TraceFile> in(String delay) {
    Matcher match = FORM.matcher(delay.strip());
    return match.matches()
        ? Optional.of(new TraceFile(Path.of(match.group(1)).toAbsolutePath(), match.group(2)))
        : Optional.empty();
  }

  /** Where another host keeps it, within the cluster's folder. */
  String copy() {
    return "traces/" + file.getFileName();
  }

  /** The same delays, read from this path. */
  String at(String path) {
    return "trace:" + path + scale;
  }
}
