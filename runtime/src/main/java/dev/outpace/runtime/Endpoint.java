package dev.outpace.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a cluster's coordinators.
 *
 * @param addresses empty to follow the addresses recorded in {@code dir}, which may change
 * @param only the name of the one coordinator of {@code dir} to follow, or null for all
 * @param insecure whether tokens may leave this machine without TLS
 */
public record Endpoint(
    Path dir,
    List<Address> addresses,
    @Nullable String only,
    Credentials credentials,
    boolean insecure) {

  public Endpoint {
    addresses = List.copyOf(addresses);
  }

  /** The coordinators at these addresses or, if there are none, all of the folder. */
  public Endpoint(Path dir, List<Address> addresses, Credentials credentials, boolean insecure) {
    this(dir, addresses, null, credentials, insecure);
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

  /** Only the folder's coordinator of this name, wherever it listens from time to time. */
  public Endpoint named(String coordinator) {
    return new Endpoint(dir, List.of(), coordinator, credentials, insecure);
  }

  /**
   * One endpoint for each coordinator, running or not, in order. For a folder they go up to the
   * last that has recorded an address, and there is at least the first.
   */
  public List<Endpoint> each() throws IOException {
    if (!addresses.isEmpty() || only != null) {
      return only != null ? List.of(this) : addresses.stream().map(this::at).toList();
    }
    int last =
        ClusterFolder.recordedCoordinators(dir).stream()
            .mapToInt(NodeNames::coordinatorIndex)
            .max()
            .orElse(0);
    return IntStream.rangeClosed(0, last)
        .mapToObj(NodeNames::coordinator)
        .map(this::named)
        .toList();
  }

  /** The coordinators' addresses at this moment; at least one. */
  public List<Address> locateAll() throws IOException {
    if (!addresses.isEmpty()) {
      return addresses;
    }
    List<Address> recorded =
        only == null
            ? List.copyOf(ClusterFolder.coordinatorsOf(dir).values())
            : ClusterFolder.coordinatorOf(dir, only).stream().toList();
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
    if (!addresses.isEmpty()) {
      return "No coordinator answers at %s; check the address, and that the cluster is up."
          .formatted(Address.join(addresses));
    }
    return ClusterFolder.otherHost(dir)
        .map(
            host ->
                "The cluster in %s was started on another host (%s), and does not answer here; run this command there, or name a coordinator that listens beyond loopback with --coordinator."
                    .formatted(dir, host))
        .orElse(
            "No cluster is running in %s; start one with 'outpace cluster up', or name another with --dir or --coordinator."
                .formatted(dir));
  }
}
