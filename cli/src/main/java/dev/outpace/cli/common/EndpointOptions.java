package dev.outpace.cli.common;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command finds a running cluster. */
public final class EndpointOptions {
  public @Mixin AccessOptions access = new AccessOptions();

  @Option(
      names = "--coordinator",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "The address of each coordinator (default: those recorded in DIR).")
  public @Nullable List<Address> coordinator;

  public Endpoint endpoint() {
    List<Address> addresses =
        coordinator == null ? List.of() : coordinator.stream().distinct().toList();
    return new Endpoint(access.folder.dir, addresses, access.credentials(), access.insecure);
  }
}
