package dev.outpace.deploy;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.ClusterFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** Takes a cluster from its settings to nodes that are all ready. */
final class Startup {
  private Startup() {}

  /** See {@link Cluster#up}. */
  static Cluster lasting(Path dir, ClusterSpec wanted, Resizer resizer) throws IOException {
    ClusterFolder.refuseCopy(dir);
    FileChannel lock = StartLock.take(dir);
    try (lock) {
      Optional<ClusterSpec> recorded = ClusterSpec.recordedIn(dir);
      // A seed that nobody asked for must not count as a change, so it is drawn only afterwards.
      Optional<Long> seed = wanted.seed().or(() -> recorded.flatMap(ClusterSpec::seed));
      if (recorded.isPresent()) {
        refuseChangeWhileRunning(dir, recorded.get(), seed.map(wanted::withSeed).orElse(wanted));
        refuseToRetireTheLastCopy(dir, recorded.get(), wanted);
      }
      // The id names the folders on other hosts. Until there are any, a copy must not inherit it.
      String id =
          recorded
              .filter(old -> old.hosts().isPresent())
              .flatMap(old -> old.get("id"))
              .orElse(UUID.randomUUID().toString().substring(0, 8));
      ClusterSpec spec =
          wanted
              .withJavaOptions()
              .with("id", id)
              .withSeed(seed.orElse(ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE)));
      record(dir, spec);
      try {
        Optional<ClusterSpec> otherSize = recorded.filter(old -> old.edges() != spec.edges());
        return start(
            dir,
            spec,
            false,
            ready -> {
              if (otherSize.isPresent()) {
                resizer.adopt(ready, otherSize.get());
              }
            });
      } catch (IOException | RuntimeException e) {
        // Settings that failed must not become the defaults of the next try.
        record(dir, recorded.orElse(ClusterSpec.DEFAULT.with("id", id)));
        throw e;
      }
    }
  }

  static Cluster start(Path dir, ClusterSpec spec, boolean temporary) throws IOException {
    return start(dir, spec, temporary, ready -> {});
  }

  /** If {@code lastStep} fails, so does the start. */
  private static Cluster start(
      Path dir, ClusterSpec spec, boolean temporary, Tasks.Step<Cluster> lastStep)
      throws IOException {
    Fleet fleet = new Fleet(dir, spec, temporary);
    Cluster cluster = Cluster.over(fleet, dir, spec);
    try {
      refuseOneNameForSeveralHosts(spec);
      refuseOneProcessForSeveralHosts(spec);
      fleet.prepare();
      fleet.signal("CONT", fleet.nodes());
      List<String> missing = Readiness.missing(cluster, fleet.nodes());
      fleet.start(missing);
      Duration patience = Readiness.START.plusSeconds(2L * spec.edges());
      List<String> waiting = Readiness.await(cluster, missing, patience);
      if (!waiting.isEmpty()) {
        throw new IOException(
            "After %d s, still not ready: %s; check that each can reach the coordinator%s, and see 'outpace cluster logs'."
                .formatted(patience.toSeconds(), String.join(", ", waiting), addressesIn(dir)));
      }
      lastStep.take(cluster);
      fleet.commitAll();
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  private static String addressesIn(Path dir) throws IOException {
    Collection<Address> addresses = ClusterFolder.coordinatorsOf(dir).values();
    return addresses.isEmpty() ? "" : " at " + Address.join(addresses);
  }

  private static void refuseOneNameForSeveralHosts(ClusterSpec spec) {
    long hosts =
        spec.hosts().stream()
            .flatMap(all -> all.with("coordinator").stream().limit(spec.coordinators()))
            .distinct()
            .count();
    if (hosts > 1 && spec.get("advertise").isPresent()) {
      throw new BadInputException(
          "--advertise gives one name, but the coordinators are on %d hosts; leave it out, and give each an address= in the hosts file."
              .formatted(hosts));
    }
  }

  private static void refuseOneProcessForSeveralHosts(ClusterSpec spec) {
    long hosts = Places.of(spec).stream().distinct().count();
    if (hosts > spec.edgeProcesses()) {
      throw new BadInputException(
          "--edge-processes is %d, but the edge nodes are on %d hosts; give at least %d."
              .formatted(spec.edgeProcesses(), hosts, hosts));
    }
  }

  /** The coordinators that stay must not all have lost their disks, or the models would go too. */
  private static void refuseToRetireTheLastCopy(Path dir, ClusterSpec recorded, ClusterSpec wanted)
      throws IOException {
    if (wanted.coordinators() >= recorded.coordinators()) {
      return;
    }
    try (Fleet old = new Fleet(dir, recorded, false)) {
      for (String name : old.coordinators().subList(0, wanted.coordinators())) {
        if (!old.machineOf(name).ask("list", name).isEmpty()) {
          return;
        }
      }
    }
    throw new BadInputException(
        "The coordinators that would stay have lost their folders; run 'outpace cluster up --coordinators %d' once, so that they refill from the others."
            .formatted(recorded.coordinators()));
  }

  private static void record(Path dir, ClusterSpec spec) throws IOException {
    spec.recordIn(dir);
    if (spec.hosts().isPresent()) {
      ClusterFolder.claimHosts(dir);
    } else {
      ClusterFolder.releaseHosts(dir);
    }
  }

  private static void refuseChangeWhileRunning(Path dir, ClusterSpec recorded, ClusterSpec wanted)
      throws IOException {
    List<String> changed = recorded.differences(wanted);
    if (changed.isEmpty()) {
      return;
    }
    try (Fleet old = new Fleet(dir, recorded, false)) {
      if (old.processes(old.nodes()).values().stream().anyMatch(NodeProcess::alive)) {
        String remedy =
            changed.contains("--edges")
                ? "change its size with 'outpace cluster resize', or run 'outpace cluster down' first"
                : "run 'outpace cluster down' first, or choose another --dir";
        throw new BadInputException(
            "The cluster in %s is running with another %s; %s."
                .formatted(dir, String.join(" and ", changed), remedy));
      }
    }
  }
}
