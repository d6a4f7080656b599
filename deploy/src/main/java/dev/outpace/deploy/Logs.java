package dev.outpace.deploy;

import java.util.List;

/** Reads the cause of a process's end from its log. */
final class Logs {
  private static final String ERROR = "outpace: ";

  private Logs() {}

  /** Our own error sentence if there is one, or else the last lines, which are then the JVM's. */
  static String lastWords(String log) {
    List<String> lines =
        log.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("\t"))
            .filter(line -> !line.startsWith("WARNING: Using incubator"))
            .filter(line -> !line.endsWith("compiler directives added"))
            .toList();
    if (lines.isEmpty()) {
      return "its log is empty; check whether the system killed it for lack of memory.";
    }
    return lines.stream()
        .filter(line -> line.startsWith(ERROR))
        .reduce((earlier, later) -> later)
        .map(line -> line.substring(ERROR.length()))
        .orElse(String.join(" ", lines.subList(Math.max(0, lines.size() - 3), lines.size())));
  }
}
