package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.Revision;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The versions that this coordinator has a file of, and the copying of those that it lacks. */
final class HeldVersions {
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long LONGEST_RETRY_NANOS = 60_000_000_000L;

  private record Copy(int from, long version, Runnable breakOff) {}

  private final Loop loop;
  private final Catalog catalog;
  private final ReplicaDisk disk;
  private final Runnable changed;
  private final SortedMap<Long, Model> held = new TreeMap<>();
  private final Map<Long, String> failures = new TreeMap<>();

  /** Failed a moment ago. */
  private final Set<Long> resting = new HashSet<>();

  /** One at a time, since each takes the heap of a load. */
  private @Nullable Copy copy;

  private int lastSource = -1;

  HeldVersions(Loop loop, Catalog catalog, ReplicaDisk disk, Runnable changed) {
    this.loop = loop;
    this.catalog = catalog;
    this.disk = disk;
    this.changed = changed;
  }

  /** The nodes are asked to hold it too, so that they can fetch it from any coordinator. */
  void add(Model model) {
    held.put(model.version(), model);
    failures.remove(model.version());
    var unused = catalog.stage(model);
  }

  void discard(Model model) {
    held.remove(model.version());
    catalog.unstage(model);
    disk.discard(model.version());
  }

  boolean has(long version) {
    return held.containsKey(version);
  }

  @Nullable String failure(long version) {
    return failures.get(version);
  }

  /** The versions of this revision that are here. */
  List<Model> of(Revision revision) {
    return held.values().stream().filter(model -> names(revision, model)).toList();
  }

  private static boolean names(Revision revision, Model model) {
    return revision.containsModels(model.name())
        && revision.getModelsOrThrow(model.name()) == model.version();
  }

  /** Copies the first of these versions that is not here, and lets go of all others. */
  void keepOnly(Set<Long> wanted, SortedMap<Integer, ReplicaState> peers) {
    for (Model model : List.copyOf(held.values())) {
      if (!wanted.contains(model.version())) {
        discard(model);
      }
    }
    failures.keySet().retainAll(wanted);
    if (copy != null && !(wanted.contains(copy.version()) && peers.containsKey(copy.from()))) {
      copy.breakOff().run();
    }
    for (long version : wanted) {
      if (copy == null && !has(version) && !resting.contains(version)) {
        start(version, sources(version, peers));
      }
    }
  }

  static List<Integer> sources(long version, Map<Integer, ReplicaState> peers) {
    return peers.entrySet().stream()
        .filter(peer -> peer.getValue().getHeldList().contains(version))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The sources take turns, so that a damaged file on one does not stop a refill. */
  private void start(long version, List<Integer> sources) {
    if (sources.isEmpty()) {
      return;
    }
    int from =
        sources.stream().filter(each -> each > lastSource).findFirst().orElse(sources.get(0));
    lastSource = from;
    long start = loop.nanos();
    Runnable breakOff =
        disk.copy(
            from,
            version,
            model -> {
              copy = null;
              add(model);
              changed.run();
            },
            cause -> {
              copy = null;
              failures.put(version, cause);
              resting.add(version);
              // A large file that is damaged at its end must not keep the link busy.
              long rest = Math.max(RETRY_NANOS, 4 * (loop.nanos() - start));
              loop.after(Math.min(rest, LONGEST_RETRY_NANOS), () -> resting.remove(version));
              changed.run();
            });
    copy = new Copy(from, version, breakOff);
  }

  void describe(ReplicaState.Builder state) {
    state.addAllHeld(held.keySet()).putAllFailures(failures);
  }
}
