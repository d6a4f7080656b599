package dev.outpace.system.simulation;

import dev.outpace.system.simulation.FakeReplica.Disk;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Random faults for a cluster of several coordinators. They go as far as the promises do: only one
 * coordinator's disk is lost at a time, and one that is put back from a backup finds some node that
 * knows better, though perhaps no coordinator.
 */
final class GroupFaults {
  private record Backup(FakeReplica of, Disk disk) {}

  int wipes;
  int restores;
  private final FakeGroup group;
  private final SplittableRandom random;
  private final List<Backup> backups = new ArrayList<>();

  /** The coordinator whose disk was last lost, and the revision at which it is whole again. */
  private FakeReplica victim;

  private long victimNeeds;
  private boolean victimIsOld;

  GroupFaults(FakeGroup group) {
    this.group = group;
    random = group.time.random;
  }

  void injectAny() {
    FakeReplica replica = any(group.replicas);
    backups.add(new Backup(replica, replica.disk));
    if (victim != null && victim.disk.whole() && victim.disk.number() >= victimNeeds) {
      victim = null;
    }
    switch (random.nextInt(16)) {
      case 0 -> replica.kill();
      case 1 -> replica.restart(replica.disk);
      case 2 -> replica.process.freeze();
      case 3 -> group.links.isolate(replica.index);
      case 4 -> group.links.sever(replica.index, any(group.replicas).index);
      case 5 -> group.links.breakAllOf(replica.index);
      case 6 -> group.links.link.trouble = random.nextDouble(0.6);
      case 7 -> replica.diskFull = true;
      case 8, 9, 10 -> wipe(replica);
      case 11, 12 -> restore(any(backups));
      default -> faultOnNodes(replica);
    }
  }

  private void faultOnNodes(FakeReplica replica) {
    if (victim != null && victimIsOld) {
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

  private void wipe(FakeReplica replica) {
    if (victim == null) {
      wipes++;
      lose(replica, Disk.EMPTY);
    }
  }

  private void restore(Backup backup) {
    long had = backup.of().disk.number();
    if (victim == null
        && group.edges.stream().anyMatch(edge -> edge.witnessed().getNumber() >= had)) {
      restores++;
      group.edges.forEach(FakeEdge::heal);
      if (random.nextBoolean()) {
        group.links.isolate(backup.of().index);
      }
      lose(backup.of(), backup.disk());
    }
  }

  private void lose(FakeReplica replica, Disk instead) {
    victim = replica;
    victimIsOld = instead.number() > 0;
    victimNeeds =
        group.replicas.stream()
            .filter(other -> !other.equals(replica))
            .mapToLong(other -> other.disk.number())
            .max()
            .orElseThrow();
    replica.restart(instead);
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
