package dev.outpace.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.runtime.store.FolderLock.Holder;
import dev.outpace.runtime.store.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the coordinators of a cluster's folder, and tells that folder from a copy of it. A copy has
 * the same address and tokens, so without this its commands would reach the original's coordinator.
 *
 * <p>A coordinator on this machine holds a lock in its folder, which no copy has. The folder of a
 * cluster on other hosts instead records its own inode, which moving keeps and copying does not.
 */
public final class ClusterFolder {
  private static final String OWNER = "hosts.owner";

  private ClusterFolder() {}

  /** The names of the coordinators that have recorded an address in this folder, in order. */
  public static List<String> recordedCoordinators(Path dir) throws IOException {
    if (!Files.isDirectory(dir)) {
      return List.of();
    }
    String suffix = Address.fileOf("");
    try (Stream<Path> files = Files.list(dir)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(suffix))
          .map(name -> name.substring(0, name.length() - suffix.length()))
          .filter(NodeNames::isCoordinator)
          .sorted(Comparator.comparingInt(NodeNames::coordinatorIndex))
          .toList();
    }
  }

  /** The coordinators of this very folder by name, in order, without those known not to run. */
  public static Map<String, Address> coordinatorsOf(Path dir) throws IOException {
    refuseCopy(dir);
    Map<String, Address> found = new LinkedHashMap<>();
    for (String name : recordedCoordinators(dir)) {
      coordinatorOf(dir, name).ifPresent(address -> found.put(name, address));
    }
    return found;
  }

  /** Where this coordinator of this very folder listens, unless it is known not to run. */
  public static Optional<Address> coordinatorOf(Path dir, String name) throws IOException {
    refuseCopy(dir);
    // In this order, since a new coordinator records its address before it announces itself.
    return FolderLock.holderOf(dir.resolve(name)) == Holder.ABSENT
        ? Optional.empty()
        : Address.recordedIn(dir, name);
  }

  /** Whether this node is known to serve from this folder, whoever started it. */
  public static boolean servedHere(Path dir, String name) {
    return FolderLock.holderOf(dir.resolve(name)) == Holder.SERVING;
  }

  /** The host that started this folder's first coordinator, if that is another than this one. */
  static Optional<String> otherHost(Path dir) {
    try {
      Settings process = Settings.read(dir.resolve("run/" + NodeNames.COORDINATOR + ".pid"));
      // Asking InetAddress fails where the name does not resolve.
      Path name = Path.of("/proc/sys/kernel/hostname");
      String here =
          Files.exists(name)
              ? Files.readString(name).strip()
              : InetAddress.getLocalHost().getHostName();
      return process.has("host") && !process.get("host").equals(here)
          ? Optional.of(process.get("host"))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Records that this folder, and no copy of it, controls a cluster on other hosts. */
  public static void claimHosts(Path dir) throws IOException {
    FolderLock.forget(dir.resolve(NodeNames.COORDINATOR));
    for (String name : recordedCoordinators(dir)) {
      FolderLock.forget(dir.resolve(name));
    }
    Settings.write(dir.resolve(OWNER), Map.of("inode", inode(dir), "path", encodedPath(dir)));
  }

  /** Undoes {@link #claimHosts}. */
  public static void releaseHosts(Path dir) throws IOException {
    Files.deleteIfExists(dir.resolve(OWNER));
  }

  /** Throws if this is a copy of the folder of a cluster on other hosts. */
  public static void refuseCopy(Path dir) throws IOException {
    Path file = dir.resolve(OWNER);
    if (!Files.exists(file)) {
      return;
    }
    Settings owner = Settings.read(file);
    // A backup that is restored in the original's place has its path.
    if (!owner.get("inode").equals(inode(dir)) && !owner.get("path").equals(encodedPath(dir))) {
      throw new BadInputException(
          "%s is a copy of %s, whose cluster is on other hosts; use that folder or, if this one is to take its place, delete %s."
              .formatted(dir, URLDecoder.decode(owner.get("path"), UTF_8), file));
    }
  }

  private static String inode(Path dir) throws IOException {
    return String.valueOf(Files.getAttribute(dir, "unix:ino"));
  }

  private static String encodedPath(Path dir) throws IOException {
    return URLEncoder.encode(dir.toRealPath().toString(), UTF_8);
  }
}
