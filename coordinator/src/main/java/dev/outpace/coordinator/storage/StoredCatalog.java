package dev.outpace.coordinator.storage;

import dev.outpace.coordinator.core.replicas.RevisionRules;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what becomes of a coordinator's model files, at a start and with each revision. For one
 * thread at a time.
 *
 * <p><b>A file is deleted only because a user dropped or replaced its model</b>, which a revision
 * records by retiring the version, and a replaced one only when its successor's file is here. A
 * damaged file also gives way to a sound one of its name. Any other file that the catalogue does
 * not name is set aside.
 */
public final class StoredCatalog {
  private static final Logger LOG = LoggerFactory.getLogger(StoredCatalog.class);

  /** A damaged file has the version that the catalogue expects there, or else a random one. */
  private record NamedFile(long version, boolean sound) {}

  private final CatalogFolder folder;
  private final RandomGenerator ids;
  private final Map<String, NamedFile> files = new TreeMap<>();
  private Revision revision = Revision.getDefaultInstance();

  public StoredCatalog(CatalogFolder folder, RandomGenerator ids) {
    this.folder = folder;
    this.ids = ids;
  }

  /**
   * Returns the revision that the folder makes up. A disk that takes no writes is no obstacle.
   *
   * @param read what the catalogue's file holds; empty if that is missing or damaged
   * @param sound the version in each sound file, by its model's name
   * @param damaged the names of the other files' models
   */
  public Revision open(Revision read, Map<String, Long> sound, Set<String> damaged) {
    boolean resuming = read.hasNext() && hadBegun(read, sound);
    revision = resuming ? read.getNext() : read.toBuilder().clearNext().build();
    // Format 2 did not keep the list of a coordinator that ran alone.
    boolean listed = revision.getId().getNumber() > 0 && !revision.getAlone();
    Map<String, Long> expected = listed ? read.getModelsMap() : Map.of();
    sound.forEach((name, version) -> files.put(name, new NamedFile(version, true)));
    for (String name : damaged) {
      files.put(name, new NamedFile(expected.getOrDefault(name, ids.nextLong()), false));
    }
    if (!listed || (!resuming && !Revisions.isShared(revision.getId()))) {
      adoptFiles(listed);
    }
    try {
      if (resuming) {
        deleteDropped(revision);
      }
      setAsideOthers(revision, Set.of());
      if (read.hasNext()) {
        folder.writeCatalog(revision);
      }
    } catch (IOException e) {
      LOG.warn("The folder will be tidied with the next change. {}", IoErrors.describe(e));
    }
    return revision;
  }

  /** A revision counts from the first rename that it needs, or at once if it needs none. */
  private static boolean hadBegun(Revision read, Map<String, Long> sound) {
    List<Map.Entry<String, Long>> arrivals =
        read.getNext().getModelsMap().entrySet().stream()
            .filter(model -> !read.getModelsMap().containsValue(model.getValue()))
            .toList();
    return arrivals.isEmpty() || arrivals.stream().anyMatch(sound.entrySet()::contains);
  }

  /**
   * Where no other coordinator has a say, a file that a user has put into the folder is served.
   * That is how a backup of the models is put back. A model whose file is missing stays listed.
   */
  private void adoptFiles(boolean listed) {
    Map<String, Long> models = new TreeMap<>(listed ? revision.getModelsMap() : Map.of());
    files.forEach((name, file) -> models.put(name, file.version()));
    long number = revision.getId().getNumber();
    if (listed && models.equals(revision.getModelsMap())) {
      return;
    }
    // The nodes have witnessed the number after that of a format 2 catalogue which is marked alone.
    long nextNumber = number + (revision.getAlone() ? 2 : 1);
    Revision.Builder found =
        number == 0
            ? revision.toBuilder()
            : RevisionRules.successor(revision, nextNumber, ids.nextLong(), false);
    List<Long> retired =
        revision.getRetiredList().stream().filter(each -> !models.containsValue(each)).toList();
    revision =
        found.clearModels().putAllModels(models).clearRetired().addAllRetired(retired).build();
  }

  /**
   * Moves to the next revision. The catalogue's file first holds both, and after a crash the
   * models' files say which counts. After a failure, repeat the call.
   *
   * @param here those of its versions that have a sound file, committed or not, by name
   */
  public void store(Revision next, Map<String, Long> here) throws IOException {
    Map<String, Long> arriving = new TreeMap<>(here);
    arriving
        .entrySet()
        .removeIf(model -> new NamedFile(model.getValue(), true).equals(files.get(model.getKey())));
    if (!next.getModelsMap().equals(revision.getModelsMap())) {
      announce(next);
    }
    deleteDropped(next);
    setAsideOthers(next, arriving.keySet());
    for (Map.Entry<String, Long> model : arriving.entrySet()) {
      folder.commit(model.getValue());
      files.put(model.getKey(), new NamedFile(model.getValue(), true));
    }
    folder.writeCatalog(next);
    revision = next;
  }

  /** On a full disk, the files that the revision drops make the room for it. */
  private void announce(Revision next) throws IOException {
    Revision both = revision.toBuilder().setNext(next).build();
    try {
      folder.writeCatalog(both);
    } catch (IOException e) {
      if (!deleteDropped(next)) {
        throw e;
      }
      folder.writeCatalog(both);
    }
  }

  /** Returns whether there were any. */
  private boolean deleteDropped(Revision next) throws IOException {
    int before = files.size();
    for (Map.Entry<String, NamedFile> file : new TreeMap<>(files).entrySet()) {
      if (!next.containsModels(file.getKey()) && retires(next, file.getValue())) {
        folder.delete(file.getKey());
        files.remove(file.getKey());
      }
    }
    return files.size() < before;
  }

  /** Leaves the files that the revision names, and those that an arriving file may overwrite. */
  private void setAsideOthers(Revision next, Set<String> arriving) throws IOException {
    for (Map.Entry<String, NamedFile> entry : new TreeMap<>(files).entrySet()) {
      String name = entry.getKey();
      NamedFile file = entry.getValue();
      boolean named = Objects.equals(next.getModelsMap().get(name), file.version());
      boolean replaced = arriving.contains(name) && (retires(next, file) || !file.sound());
      if (!named && !replaced) {
        folder.setAside(name);
        files.remove(name);
      }
    }
  }

  private static boolean retires(Revision revision, NamedFile file) {
    return revision.getRetiredList().contains(file.version());
  }
}
