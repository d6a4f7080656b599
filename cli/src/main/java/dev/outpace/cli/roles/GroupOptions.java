package dev.outpace.cli.roles;

import dev.outpace.cli.common.AccessOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.replication.CoordinatorGroup;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.Role;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which of a cluster's coordinators this one is, and where the others are. */
final class GroupOptions {
  private static final int POLLS = 100;
  private static final long POLL_MILLIS = 100;

  @Option(
      names = "--id",
      paramLabel = "NAME",
      description = "Which coordinator this is: coordinator (the default), coordinator-2, ...")
  @Nullable String id;

  @Option(
      names = "--ordinal",
      paramLabel = "N",
      description = "In place of --id, as schedulers count: 1 is coordinator-2.")
  @Nullable Integer ordinal;

  @Option(
      names = "--coordinators",
      paramLabel = "N",
      description = "How many there are, if they find each other in DIR (default: 1).")
  @Nullable Integer count;

  @Option(
      names = "--peers",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "Or the address of every coordinator, this one included, in order.")
  List<Address> peers = new ArrayList<>();

  CoordinatorGroup group(AccessOptions access) {
    int size = size();
    int self = id != null ? NodeNames.coordinatorIndex(id) : ordinal != null ? ordinal : 0;
    if (self < 0 || self >= size) {
      throw new BadInputException(
          "%s is not among the %d of this cluster; give every coordinator the same --coordinators or --peers, which counts them all."
              .formatted(id != null ? id : "The coordinator with --ordinal " + self, size));
    }
    Endpoint cluster =
        new Endpoint(access.folder.dir, List.of(), access.credentials(), access.insecure);
    return new CoordinatorGroup(
        self,
        peers.isEmpty()
            ? IntStream.range(0, size).mapToObj(NodeNames::coordinator).map(cluster::named).toList()
            : peers.stream().map(cluster::at).toList());
  }

  private int size() {
    if (Set.copyOf(peers).size() < peers.size()) {
      throw new BadInputException("--peers has an address twice; list each coordinator once.");
    }
    if (count != null && !peers.isEmpty() && count != peers.size()) {
      throw new BadInputException(
          "--coordinators is %d, but --peers lists %d; list them all, this one included."
              .formatted(count, peers.size()));
    }
    int size = count != null ? count : Math.max(1, peers.size());
    if (size < 1 || size > Limits.COORDINATORS) {
      throw new BadInputException(
          "A cluster cannot have %d coordinators; give from 1 to %d."
              .formatted(size, Limits.COORDINATORS));
    }
    return size;
  }

  /**
   * All must have the same credentials, so only the first coordinator makes them. In a folder that
   * they share, it may be about to.
   */
  static void awaitCredentials(Credentials credentials, boolean tls) throws InterruptedException {
    List<Path> needed =
        Stream.concat(
                Stream.of(Role.values()).map(credentials::tokenFile),
                tls ? Stream.of(credentials.certificate(), credentials.privateKey()) : Stream.of())
            .toList();
    int polls = 0;
    for (Path file : needed) {
      while (!Files.exists(file)) {
        if (++polls > POLLS) {
          throw new BadInputException(
              "There is no %s; copy the first coordinator's credentials folder here, or name it with --credentials."
                  .formatted(file));
        }
        TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
      }
    }
  }
}
