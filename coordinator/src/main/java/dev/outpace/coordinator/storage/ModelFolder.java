package dev.outpace.coordinator.storage;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Revision;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A coordinator's folder: its models, the revision of the catalogue that they make up, and what it
 * has set aside. {@link StoredCatalog} decides what becomes of each file. The methods block, and
 * are safe for many threads.
 */
public final class ModelFolder {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFolder.class);

  private final ModelFiles files;
  private final CatalogFile catalogFile;
  private final SetAsideFolder setAside;
  private final SecureRandom ids = new SecureRandom();
  private final StoredCatalog catalog = new StoredCatalog(new FileSteps(), ids);
  private final Map<Long, StoredModel> versions = new ConcurrentHashMap<>();
  private final Set<String> damaged = ConcurrentHashMap.newKeySet();

  /** The version in each sound file that has a model's name. */
  private final Map<String, Long> named = new HashMap<>();

  /** What a start finds: a revision, and those of its models whose files are sound. */
  public record Contents(Revision revision, List<Model> models) {}

  /** {@code folder} is the coordinator's own. */
  public ModelFolder(Path folder) throws IOException {
    files = new ModelFiles(folder.resolve("models"));
    catalogFile = new CatalogFile(folder);
    setAside = new SetAsideFolder(folder.resolve("set-aside"));
  }

  public ModelFiles files() {
    return files;
  }

  public SetAsideFolder setAside() {
    return setAside;
  }

  /** Reads what earlier runs stored. A damaged file costs only its model. */
  public synchronized Contents open() throws IOException {
    for (Path file : files.list()) {
      try {
        StoredModel stored = files.open(file);
        add(stored);
        named.put(stored.name(), stored.version());
      } catch (DamagedFileException e) {
        noteDamage(file, e);
      }
    }
    Revision revision = catalog.open(catalogFile.read(), Map.copyOf(named), Set.copyOf(damaged));
    List<Model> models = new ArrayList<>();
    for (StoredModel stored : List.copyOf(versions.values())) {
      if (!revision.getModelsMap().containsValue(stored.version())) {
        discard(stored.version());
        continue;
      }
      try {
        models.add(stored.prepare(LoadProgress.NONE));
      } catch (Refusal noRoom) {
        throw new IOException(noRoom.getMessage(), noRoom);
      }
    }
    return new Contents(revision, models);
  }

  private void noteDamage(Path file, DamagedFileException damage) {
    LOG.error("{}", damage.getMessage());
    String name = ModelFiles.nameOf(file);
    try {
      if (files.file(name).equals(file)) {
        damaged.add(name);
      }
    } catch (BadInputException notAName) {
      LOG.warn("No model can have the file {}; remove it.", file);
    }
  }

  /**
   * Moves to the next revision.
   *
   * @param models those of its versions that are here, each of which has been {@link #add}ed
   */
  public synchronized void store(Revision next, List<Model> models) throws IOException {
    catalog.store(next, models.stream().collect(Collectors.toMap(Model::name, Model::version)));
  }

  private final class FileSteps implements CatalogFolder {
    @Override
    public void writeCatalog(Revision revision) throws IOException {
      catalogFile.write(revision);
    }

    @Override
    public void commit(long version) throws IOException {
      StoredModel stored = stored(version);
      stored.commit();
      named.put(stored.name(), version);
      damaged.remove(stored.name());
      LOG.info("Serving version {} of '{}'.", Ids.show(version), stored.name());
    }

    @Override
    public void delete(String name) throws IOException {
      files.delete(name);
      forget(name);
      LOG.info("Dropped '{}'.", name);
    }

    @Override
    public void setAside(String name) throws IOException {
      String id = setAside.add(files.file(name), named.getOrDefault(name, ids.nextLong()));
      Files.deleteIfExists(files.checksFile(name));
      forget(name);
      LOG.warn("The catalogue lacks this version of '{}', so it is set aside as {}.", name, id);
    }

    /** A deleted file keeps its space for as long as it is open. */
    private void forget(String name) {
      damaged.remove(name);
      Long version = named.remove(name);
      if (version != null) {
        discard(version);
      }
    }
  }

  /** This model's file, if it is there but damaged. */
  public Optional<Path> damagedFile(String name) {
    return damaged.contains(name) ? Optional.of(files.file(name)) : Optional.empty();
  }

  /** Makes a version readable for nodes and other coordinators, until it is discarded. */
  public void add(StoredModel stored) {
    versions.put(stored.version(), stored);
  }

  /** Closes a version, which removes its file unless that has a model's name. */
  public void discard(long version) {
    StoredModel stored = versions.remove(version);
    if (stored != null) {
      stored.close();
    }
  }

  /** The file of a version that is served or being placed. */
  public StoredModel stored(long version) {
    StoredModel stored = versions.get(version);
    if (stored == null) {
      throw new Refusal(Status.Code.NOT_FOUND, "This version has been replaced.");
    }
    return stored;
  }
}
