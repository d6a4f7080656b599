package dev.outpace.cli;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command finds a running cluster. */
final class EndpointOptions {
  @Mixin AccessOptions access = new AccessOptions();

  @Option(
      names = "--coordinator",
      paramLabel = "HOST:PORT",
      description = "The coordinator's address (default: the one recorded in DIR).")
  @Nullable Address coordinator;

  Endpoint endpoint() {
    return new Endpoint(access.folder.dir, coordinator, access.credentials(), access.insecure);
  }
}
