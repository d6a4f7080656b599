package dev.outpace.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The folder of a cluster. */
final class DirOption {
  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "The cluster's state, logs and credentials (default: .outpace).")
  Path dir = Path.of(".outpace");
}
