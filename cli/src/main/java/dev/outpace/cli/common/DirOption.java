package dev.outpace.cli.common;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The folder of a cluster. */
public final class DirOption {
  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "The cluster's state, logs and credentials (default: .outpace).")
  public Path dir = Path.of(".outpace");
}
