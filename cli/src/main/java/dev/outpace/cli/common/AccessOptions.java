package dev.outpace.cli.common;

import dev.outpace.runtime.Credentials;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A cluster's folder and credentials. */
public final class AccessOptions {
  public @Mixin DirOption folder = new DirOption();

  @Option(
      names = "--credentials",
      paramLabel = "FOLDER",
      description = "The tokens and certificate (default: DIR/credentials).")
  @Nullable Path credentialsFolder;

  @Option(names = "--insecure", description = "Go without TLS, even beyond loopback.")
  public boolean insecure;

  public Credentials credentials() {
    return credentialsFolder == null
        ? Credentials.in(folder.dir)
        : new Credentials(credentialsFolder);
  }
}
