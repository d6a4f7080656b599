package dev.outpace.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * How to reach a cluster's coordinators.
 *
 * @param addresses empty to follow the addresses recorded in {@code dir}, which may change
 * @param insecure whether tokens may leave this machine without TLS
 */
public record Endpoint(
    Path dir, List<Address> addresses, Credentials credentials, boolean insecure) {

  public Endpoint {
    addresses = List.copyOf(addresses);
  }

  /** The one coordinator at this address. */
  public Endpoint(Path dir, Address address, Credentials credentials, boolean insecure) {
    this(dir, List.of(address), credentials, insecure);
  }

  public static Endpoint of(Path dir) {
    return new Endpoint(dir, List.of(), Credentials.in(dir), false);
  }

  /** Only the coordinator at this address, with the same credentials. */
  public Endpoint at(Address address) {
    return new Endpoint(dir, address, credentials, insecure);
  }

  /** The coordinators' addresses at this moment; at least one. */
  public List<Address> locateAll() throws IOException {
    if (!addresses.isEmpty()) {
      return addresses;
    }
    List<Address> recorded = List.copyOf(ClusterFolder.coordinatorsOf(dir).values());
    if (recorded.isEmpty()) {
      throw new IOException(absent());
    }
    return recorded;
  }

  /** The first coordinator's address at this moment. */
  public Address locate() throws IOException {
    return locateAll().get(0);
  }

  /** What to tell a user when nothing answers here. */
  public String absent() {
    return addresses.isEmpty()
        ? "No cluster is running in %s; start one with 'outpace cluster up', or name another with --dir or --coordinator."
            .formatted(dir)
        : "No coordinator answers at %s; check the address, and that the cluster is up."
            .formatted(Address.join(addresses));
  }
}
