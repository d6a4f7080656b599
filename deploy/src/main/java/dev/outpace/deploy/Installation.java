package dev.outpace.deploy;

import dev.outpace.runtime.store.Settings;
import java.io.IOException;
import java.nio.file.Path;

/** The unpacked distribution that this process was started from. */
public final class Installation {
  private static final String HOME = "outpace.home";

  private Installation() {}

  /** The release and its commit, as in {@code 0.3.0 (commit 6085210f3a1b)}. */
  public static String version() throws IOException {
    if (System.getProperty(HOME) == null) {
      return "(not packaged)";
    }
    Settings version = Settings.read(home().resolve("VERSION"));
    return version.get("version") + " (commit " + version.get("commit") + ")";
  }

  /** The folder of its examples. */
  public static Path examples() throws IOException {
    return home().resolve("examples");
  }

  static Path home() throws IOException {
    String home = System.getProperty(HOME);
    if (home == null) {
      throw new IOException(
          "Starting nodes needs the Outpace distribution; run through bin/outpace, or name its folder with -Doutpace.home.");
    }
    return Path.of(home).toAbsolutePath();
  }
}
