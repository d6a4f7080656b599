package dev.outpace.cli.common;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command finds a running cluster. */
public final class EndpointOptions {
  public @Mixin AccessOptions access = new AccessOptions();

  @Option(
      names = "--coordinator",
      paramLabel = "HOST:PORT",
      description = "The coordinator's address (default: the one recorded in DIR).")
  public @Nullable Address coordinator;

  public Endpoint endpoint() {
    return new Endpoint(access.folder.dir, coordinator, access.credentials(), access.insecure);
  }
}
