package dev.outpace.cli;

import dev.outpace.runtime.Credentials;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A cluster's folder and credentials. */
final class AccessOptions {
  @Mixin DirOption folder = new DirOption();

  @Option(
      names = "--credentials",
      paramLabel = "FOLDER",
      description = "The tokens and certificate (default: DIR/credentials).")
  @Nullable Path credentialsFolder;

  @Option(names = "--insecure", description = "Go without TLS, even beyond loopback.")
  boolean insecure;

  Credentials credentials() {
    return credentialsFolder == null
        ? Credentials.in(folder.dir)
        : new Credentials(credentialsFolder);
  }
}
