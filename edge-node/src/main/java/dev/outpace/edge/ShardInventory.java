package dev.outpace.edge;

import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Report;
import dev.outpace.v1.RevisionId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The shards that a node holds: each that some coordinator wants. Only a coordinator that knows the
 * catalogue has a say, so one that came back empty or out of date makes the node drop nothing.
 */
final class ShardInventory {
  private static final long RETRY_NANOS = 1_000_000_000;

  /** A coordinator's list outlasts a break of its link, but not for ever. */
  private static final long LIST_NANOS = 10_000_000_000L;

  private record Wish(Ping ping, long nanos) {}

  private final Loop loop;
  private final ShardSource source;
  private final Map<Integer, Wish> wishes = new HashMap<>();
  private final Map<Long, LoadedShard> held = new HashMap<>();
  private final Set<Long> obtaining = new HashSet<>();
  private final Map<Long, String> failures = new HashMap<>();

  /** The coordinator that was last asked for each version. */
  private final Map<Long, Integer> asked = new HashMap<>();

  private @Nullable Set<Long> kept;
  private RevisionId witnessed;

  ShardInventory(Loop loop, ShardSource source) {
    this.loop = loop;
    this.source = source;
    witnessed = source.witnessed();
  }

  @Nullable LoadedShard shard(long version) {
    return held.get(version);
  }

  /** Whether every shard that this coordinator last asked for is here. */
  boolean satisfies(int coordinator) {
    Wish wish = wishes.get(coordinator);
    return wish != null && held.keySet().containsAll(wish.ping().getVersionsList());
  }

  /**
   * Drops and fetches as the ping says, unless its sender cannot know.
   *
   * @param heard whether a coordinator is being heard now
   * @return whether the ping had a say
   */
  boolean follow(int coordinator, Ping ping, IntPredicate heard) {
    if (ping.getUnsure()
        || (!ping.getConsulted() && Revisions.outdates(witnessed, ping.getRevision()))) {
      return false;
    }
    if (ping.getConfirmed() && Revisions.supersedes(ping.getRevision(), witnessed)) {
      witnessed = ping.getRevision();
      source.witness(witnessed);
    }
    long now = loop.nanos();
    wishes.put(coordinator, new Wish(ping, now));
    wishes.values().removeIf(wish -> now - wish.nanos() > LIST_NANOS);
    dropUnwanted();
    for (long version : ping.getVersionsList()) {
      if (!held.containsKey(version) && obtaining.add(version)) {
        int supplier = supplier(version, coordinator, heard);
        asked.put(version, supplier);
        source.obtain(version, supplier);
      }
    }
    return true;
  }

  private void dropUnwanted() {
    Set<Long> versions = new HashSet<>();
    for (Wish wish : wishes.values()) {
      versions.addAll(wish.ping().getVersionsList());
      versions.addAll(wish.ping().getKeepList());
    }
    if (!versions.equals(kept)) {
      kept = versions;
      held.keySet().retainAll(versions);
      asked.keySet().retainAll(versions);
      source.keepOnly(versions);
    }
    failures.keySet().retainAll(versions);
  }

  /** The coordinator that asks, unless the last attempt failed there and another has the model. */
  private int supplier(long version, int asking, IntPredicate heard) {
    if (asked.getOrDefault(version, -1) == asking) {
      for (Map.Entry<Integer, Wish> other : wishes.entrySet()) {
        if (other.getKey() != asking
            && heard.test(other.getKey())
            && other.getValue().ping().getVersionsList().contains(version)) {
          return other.getKey();
        }
      }
    }
    return asking;
  }

  void obtained(long version, LoadedShard shard) {
    obtaining.remove(version);
    failures.remove(version);
    if (kept != null && kept.contains(version)) {
      held.put(version, shard);
    }
  }

  void unobtainable(long version, @Nullable String cause) {
    if (cause == null) {
      obtaining.remove(version);
    } else {
      failures.put(version, cause);
      loop.after(RETRY_NANOS, () -> obtaining.remove(version));
    }
  }

  /** The part of a report that is the same for every coordinator. */
  Report.Builder report() {
    Report.Builder report =
        Report.newBuilder()
            .addAllServing(held.keySet())
            .putAllFailures(failures)
            .setFetchedBytes(source.fetchedBytes());
    RevisionId stored = source.witnessed();
    if (stored.getNumber() > 0) {
      report.setWitnessed(stored);
    }
    held.forEach(
        (version, shard) -> {
          if (shard.decoder() == null) {
            report.addNotDecoding(version);
          }
        });
    return report;
  }
}
