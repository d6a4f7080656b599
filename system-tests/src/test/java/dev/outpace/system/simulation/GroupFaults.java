package dev.outpace.system.simulation;

import dev.outpace.runtime.wire.Revisions;
import dev.outpace.system.simulation.FakeFolder.Disk;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Random faults for a cluster of several coordinators, of which the first now and then runs alone.
 *
 * <p>Careful faults go as far as the promises to clients do: one coordinator's disk is lost at a
 * time, and only while another has all that it had; and a disk that is out of date finds two nodes
 * that know better, though perhaps no coordinator. Reckless faults hit any disk at any time.
 */
final class GroupFaults {
  /** The faults that are counted, so that a test can tell that they happen. */
  enum Counted {
    WIPE,
    RESTORE,
    DAMAGED_MODEL,
    DAMAGED_CATALOG,
    GOING_ALONE,
    REJOINING
  }

  private record Backup(FakeReplica of, Disk disk) {}

  final Map<Counted, Integer> counts = new EnumMap<>(Counted.class);
  private final FakeGroup group;
  private final boolean reckless;
  private final SplittableRandom random;
  private final FakeReplica first;
  private final List<Backup> backups = new ArrayList<>();

  /** The coordinator whose disk was last lost, and the revision at which it is whole again. */
  private FakeReplica victim;

  private long victimNeeds;
  private boolean victimIsOld;

  /** The first may have made changes alone that the others have yet to copy. */
  private boolean firstIsAhead;

  GroupFaults(FakeGroup group, boolean reckless) {
    this.group = group;
    this.reckless = reckless;
    random = group.time.random;
    first = group.replicas.get(0);
  }

  void injectAny() {
    FakeReplica replica = any(group.running());
    backups.add(new Backup(replica, replica.folder.disk));
    noteRecovery();
    switch (random.nextInt(22)) {
      case 0 -> replica.kill();
      case 1 -> replica.restart(replica.folder.disk);
      case 2 -> replica.process.freeze();
      case 3 -> group.links.isolate(replica.index);
      case 4 -> group.links.sever(replica.index, any(group.replicas).index);
      case 5 -> group.links.breakAllOf(replica.index);
      case 6 -> group.links.link.trouble = random.nextDouble(0.6);
      case 7 -> replica.folder.full = true;
      case 8 -> replica.folder.stepsLeft = random.nextInt(6);
      case 9, 10 -> lose(Counted.WIPE, replica, Disk.EMPTY);
      case 11, 12, 13 -> restore(any(backups));
      case 14, 15, 16 -> damage(replica);
      case 17, 18, 19 -> regroup();
      default -> faultOnNodes(replica);
    }
  }

  private void noteRecovery() {
    if (victim != null
        && victim.folder.disk.whole()
        && victim.folder.disk.number() >= victimNeeds
        && victim.folder.disk.number() > 0) {
      victim = null;
    }
    firstIsAhead &= group.alone() || !group.settled();
  }

  private void faultOnNodes(FakeReplica replica) {
    if (!reckless && ((victim != null && victimIsOld) || (firstIsAhead && !group.alone()))) {
      return;
    }
    FakeEdge edge = any(group.edges);
    switch (random.nextInt(7)) {
      case 0 -> edge.kill();
      case 1 -> edge.wipe();
      case 2 -> edge.process.freeze();
      case 3 -> edge.cutOff.set(replica.index);
      case 4 -> group.edges.forEach(each -> each.cutOff.set(replica.index));
      case 5 -> edge.link.trouble = random.nextDouble(0.5);
      default -> edge.spareBytes = 1 + random.nextLong(20_000);
    }
  }

  private void damage(FakeReplica replica) {
    Disk disk = replica.folder.disk;
    String name = any(FakeGroup.NAMES);
    if (random.nextInt(4) == 0) {
      lose(Counted.DAMAGED_CATALOG, replica, disk.withCatalog(Revision.getDefaultInstance()));
    } else if (disk.sound().containsKey(name)) {
      Disk damaged = random.nextBoolean() ? disk.withDamaged(name) : disk.without(name);
      lose(Counted.DAMAGED_MODEL, replica, damaged);
    }
  }

  private void restore(Backup backup) {
    if (reckless || nodesKnowAllOf(backup.of())) {
      group.edges.forEach(FakeEdge::heal);
      if (random.nextBoolean()) {
        group.links.isolate(backup.of().index);
      }
      lose(Counted.RESTORE, backup.of(), backup.disk());
    }
  }

  private boolean nodesKnowAllOf(FakeReplica replica) {
    RevisionId had = replica.folder.disk.catalog().getId();
    return had.getNumber() > 0
        && group.edges.stream().filter(edge -> edge.witnessed().equals(had)).count() >= 2;
  }

  private void lose(Counted fault, FakeReplica replica, Disk instead) {
    boolean covered =
        victim == null
            && !firstIsAhead
            && group.replicas.stream().allMatch(each -> each.folder.disk.whole());
    if (!covered && !reckless) {
      return;
    }
    counts.merge(fault, 1, Integer::sum);
    victim = replica;
    victimIsOld = fault == Counted.RESTORE || fault == Counted.DAMAGED_CATALOG;
    victimNeeds =
        group.replicas.stream()
            .filter(other -> !other.equals(replica))
            .mapToLong(other -> other.folder.disk.number())
            .max()
            .orElseThrow();
    replica.restart(instead);
    // An operator who finds a coordinator in trouble is tempted to do without the others.
    if (replica.equals(first) && !group.alone() && random.nextInt(3) == 0) {
      regroup();
    }
  }

  /** Restarts the cluster with the first coordinator alone, or with all again. */
  private void regroup() {
    Revision stored = first.folder.disk.catalog();
    // A lone coordinator waits for the nodes only if its disk says that it has ever had others.
    boolean tellsItsAge =
        Revisions.everShared(stored.getId())
            && (stored.getConfirmed() || stored.getId().getNumber() > 1);
    if (group.alone() && (reckless || nodesKnowAllOf(first) || first.equals(victim))) {
      counts.merge(Counted.REJOINING, 1, Integer::sum);
      group.restartAs(group.replicas.size());
    } else if (!group.alone() && (reckless || !first.equals(victim) || tellsItsAge)) {
      counts.merge(Counted.GOING_ALONE, 1, Integer::sum);
      firstIsAhead = true;
      group.restartAs(1);
    }
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
