package dev.outpace.coordinator.storage;

import com.google.common.base.Ascii;
import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Succession;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Revision;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A coordinator's models on disk, and the revision of the catalogue that they make up. A
 * coordinator that runs alone takes the model files for the catalogue. One of several goes by its
 * {@link CatalogFile}. The methods block, and are safe for many threads.
 */
public final class ModelFolder {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFolder.class);
  private static final Pattern SPELLED_CAPITAL = Pattern.compile("\\+([a-z])");

  /** Stands in a revision for the version of a file that cannot be read. */
  private static final long UNREADABLE = 0;

  private final Path folder;
  private final boolean alone;
  private final ModelFiles files;
  private final CatalogFile catalogFile;
  private final Map<Long, StoredModel> versions = new ConcurrentHashMap<>();
  private final Map<String, String> damaged = new ConcurrentHashMap<>();

  /** The version in each sound file that has a model's name. */
  private final Map<String, Long> named = new HashMap<>();

  private Revision revision = Revision.getDefaultInstance();

  /** {@code folder} is the coordinator's own. */
  public ModelFolder(Path folder, boolean alone) throws IOException {
    this.folder = folder;
    this.alone = alone;
    files = new ModelFiles(folder.resolve("models"));
    catalogFile = new CatalogFile(folder);
  }

  public ModelFiles files() {
    return files;
  }

  public synchronized Revision revision() {
    return revision;
  }

  /** Reads what earlier runs stored. A damaged file is left as it is, and costs only its model. */
  public synchronized List<Model> open() throws IOException {
    for (Path file : files.list()) {
      try {
        StoredModel stored = files.open(file);
        add(stored);
        named.put(stored.name(), stored.version());
      } catch (DamagedFileException e) {
        noteDamage(file, e);
      }
    }
    settle(catalogFile.read());
    List<Model> models = new ArrayList<>();
    for (StoredModel stored : List.copyOf(versions.values())) {
      if (!Objects.equals(revision.getModelsMap().get(stored.name()), stored.version())) {
        LOG.warn("The file of '{}' is not in the catalogue, and is not served.", stored.name());
        named.remove(stored.name());
        discard(stored.version());
        continue;
      }
      try {
        models.add(stored.prepare(LoadProgress.NONE));
      } catch (Refusal noRoom) {
        throw new IOException(noRoom.getMessage(), noRoom);
      }
    }
    return models;
  }

  private void noteDamage(Path file, DamagedFileException damage) {
    LOG.error("{}", damage.getMessage());
    String spelled = file.getFileName().toString().replaceFirst("\\.model$", "");
    String name = SPELLED_CAPITAL.matcher(spelled).replaceAll(m -> Ascii.toUpperCase(m.group(1)));
    try {
      if (files.file(name).equals(file)) {
        damaged.put(name, String.valueOf(damage.getMessage()));
      }
    } catch (BadInputException notAName) {
      LOG.warn("No model can have the file {}; remove it.", file);
    }
  }

  /** Decides which revision the files make up, after a crash or a change of the cluster's form. */
  private void settle(Revision read) throws IOException {
    revision = read.toBuilder().clearNext().build();
    if (read.hasNext() && renamedFor(read.getNext())) {
      removeOutdated(read.getNext());
      revision = read.getNext();
    }
    boolean numbered = revision.getId().getNumber() > 0;
    // A refill that broke off has left files that are only part of a catalogue.
    if (alone || revision.getAlone() || (!numbered && !read.hasNext())) {
      Revision.Builder found = revision.toBuilder().clearModels().putAllModels(named);
      damaged.keySet().forEach(name -> found.putModels(name, UNREADABLE));
      revision =
          numbered && !alone
              ? Succession.afterAlone(found, new SecureRandom().nextLong())
              : found.setAlone(numbered).build();
    }
    if (numbered && !revision.equals(read)) {
      catalogFile.write(revision);
    }
  }

  private boolean renamedFor(Revision next) {
    return next.getModelsMap().entrySet().stream()
        .filter(model -> !model.getValue().equals(revision.getModelsMap().get(model.getKey())))
        .allMatch(model -> model.getValue().equals(named.get(model.getKey())));
  }

  /**
   * Moves to the next revision. Of a replacement, the rename is the one step that counts: the
   * catalogue's file first holds both revisions, and after a crash the model's file says which.
   *
   * @param models those of its versions that are here, each of which has been {@link #add}ed
   */
  public synchronized void store(Revision next, List<Model> models) throws IOException {
    List<Model> arriving =
        models.stream().filter(m -> !Objects.equals(named.get(m.name()), m.version())).toList();
    if (!alone && Succession.unshared(revision)) {
      setAsideAllBut(next);
    }
    if (!alone && !next.getModelsMap().equals(revision.getModelsMap())) {
      catalogFile.write(revision.toBuilder().setNext(next).build());
    }
    for (Model model : arriving) {
      stored(model.version()).commit();
      named.put(model.name(), model.version());
      damaged.remove(model.name());
      LOG.info("Serving '{}' with {}.", model.name(), model.design().scheme());
    }
    removeOutdated(next);
    if (!alone || next.getEdges() != revision.getEdges()) {
      catalogFile.write(next);
    }
    revision = next;
  }

  private void removeOutdated(Revision next) throws IOException {
    for (Map.Entry<String, Long> model : revision.getModelsMap().entrySet()) {
      String name = model.getKey();
      Long successor = next.getModelsMap().get(name);
      if (successor == null
          || !(successor.equals(model.getValue()) || successor.equals(named.get(name)))) {
        files.delete(name);
        named.remove(name);
        damaged.remove(name);
        LOG.info("Dropped '{}'.", name);
      }
    }
  }

  /** Models that no other coordinator has ever seen may be the only copies, so they are kept. */
  private void setAsideAllBut(Revision next) throws IOException {
    for (Map.Entry<String, Long> model : Map.copyOf(named).entrySet()) {
      if (!model.getValue().equals(next.getModelsMap().get(model.getKey()))) {
        Path file = files.file(model.getKey());
        Path aside = folder.resolve("set-aside").resolve(Ids.show(model.getValue()));
        Files.createDirectories(aside);
        Files.move(file, aside.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
        named.remove(model.getKey());
        LOG.warn(
            "The other coordinators' catalogue lacks this version of '{}'; its file is now in {}.",
            model.getKey(),
            aside);
      }
    }
  }

  /** What is wrong with this model's file, if that is what keeps the model from being served. */
  public @Nullable String damage(String name) {
    return alone ? damaged.get(name) : null;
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
