package dev.outpace.system;

import java.nio.file.Path;
import java.util.List;

/** Finds the live processes that belong to a test. */
final class Survivors {
  private Survivors() {}

  /** Those that have this folder among their arguments. */
  static List<ProcessHandle> under(Path folder) {
    return ProcessHandle.allProcesses()
        .filter(process -> process.info().commandLine().orElse("").contains("--dir=" + folder))
        .toList();
  }
}
