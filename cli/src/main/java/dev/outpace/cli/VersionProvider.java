package dev.outpace.cli;

import dev.outpace.deploy.Installation;
import java.io.IOException;
import picocli.CommandLine.IVersionProvider;

/** The text of {@code --version}. */
final class VersionProvider implements IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    return new String[] {"outpace " + Installation.version(), "Java " + Runtime.version()};
  }
}
