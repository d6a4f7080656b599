package dev.outpace.system.simulation;

import dev.outpace.coordinator.storage.CatalogFolder;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

/** A coordinator's folder, which outlives its process. */
final class FakeFolder implements CatalogFolder {
  /** What a restart finds, and what a backup holds. The maps and sets are never changed. */
  record Disk(Revision catalog, Map<String, Long> sound, Set<String> damaged, Set<Long> aside) {
    static final Disk EMPTY = new Disk(Revision.getDefaultInstance(), Map.of(), Set.of(), Set.of());

    long number() {
      return catalog.getId().getNumber();
    }

    boolean whole() {
      return sound.equals(catalog.getModelsMap()) && !catalog.hasNext();
    }

    Disk withCatalog(Revision other) {
      return new Disk(other, sound, damaged, aside);
    }

    Disk without(String name) {
      Disk rest = new Disk(catalog, new TreeMap<>(sound), new TreeSet<>(damaged), aside);
      rest.sound.remove(name);
      rest.damaged.remove(name);
      return rest;
    }

    Disk with(String name, long version) {
      Disk next = without(name);
      next.sound.put(name, version);
      return next;
    }

    Disk withDamaged(String name) {
      Disk next = without(name);
      next.damaged.add(name);
      return next;
    }
  }

  /** Ends a process between two steps. */
  static final class Crash extends RuntimeException {
    Crash() {
      super(null, null, false, false);
    }
  }

  Disk disk = Disk.EMPTY;

  /** Nothing can be written before some model's file is deleted. */
  boolean full;

  /** If it is not negative, a {@link Crash} follows this many more steps. */
  int stepsLeft = -1;

  /** The planted bug: what should be set aside is deleted. */
  boolean deletesInDoubt;

  /** Hears of each sound file that is deleted or overwritten. */
  LongConsumer onDelete = version -> {};

  int filesSetAside;
  private final LongFunction<String> names;

  /** {@code names} gives each version's model. */
  FakeFolder(LongFunction<String> names) {
    this.names = names;
  }

  @Override
  public void writeCatalog(Revision revision) throws IOException {
    step();
    if (full) {
      throw new IOException("the disk is full");
    }
    disk = disk.withCatalog(revision);
  }

  @Override
  public void commit(long version) {
    String name = names.apply(version);
    delete(name);
    disk = disk.with(name, version);
  }

  @Override
  public void delete(String name) {
    step();
    if (disk.sound().containsKey(name)) {
      onDelete.accept(disk.sound().get(name));
      full = false;
    }
    disk = disk.without(name);
  }

  @Override
  public void setAside(String name) {
    if (deletesInDoubt) {
      delete(name);
      return;
    }
    step();
    filesSetAside++;
    Set<Long> aside = new HashSet<>(disk.aside());
    if (disk.sound().containsKey(name)) {
      aside.add(disk.sound().get(name));
    }
    Disk rest = disk.without(name);
    disk = new Disk(rest.catalog(), rest.sound(), rest.damaged(), aside);
  }

  private void step() {
    if (stepsLeft-- == 0) {
      throw new Crash();
    }
  }
}
