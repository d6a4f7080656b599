package dev.outpace.runtime;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a coordinator.
 *
 * @param address null to follow the address recorded in {@code dir}, which may change
 * @param insecure whether tokens may leave this machine without TLS
 */
public record Endpoint(
    Path dir, @Nullable Address address, Credentials credentials, boolean insecure) {

  public static Endpoint of(Path dir) {
    return new Endpoint(dir, null, Credentials.in(dir), false);
  }

  /** The coordinator's address at this moment. */
  public Address locate() throws IOException {
    if (address != null) {
      return address;
    }
    return ClusterFolder.coordinatorOf(dir).orElseThrow(() -> new IOException(absent()));
  }

  /** What to tell a user when nothing answers here. */
  public String absent() {
    return address == null
        ? "No cluster is running in %s; start one with 'outpace cluster up', or name another with --dir or --coordinator."
            .formatted(dir)
        : "No coordinator answers at %s; check the address, and that the cluster is up."
            .formatted(address);
  }
}
