package dev.outpace.coordinator.storage;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.DiskSpace;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.v1.ModelSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of stored models, one file each. Its methods block, and are safe for many threads. */
public final class ModelFiles {
  private static final String SUFFIX = ".model";
  private static final Pattern CAPITAL = Pattern.compile("[A-Z]");
  private static final Pattern SPELLED_CAPITAL = Pattern.compile("\\+([a-z])");

  private final Path folder;

  /** Large models are encoded one at a time, so that the memory for it is needed only once. */
  private final Executor encoder =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("encoder").build());

  public ModelFiles(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    PendingFile.sweep(folder);
  }

  Path folder() {
    return folder;
  }

  /** What its disk has room for. */
  public long freeBytes() {
    return DiskSpace.freeBytes(folder);
  }

  Executor encoder() {
    return encoder;
  }

  public Path file(String name) {
    return file(name, SUFFIX);
  }

  Path checksFile(String name) {
    return file(name, ".checks");
  }

  /** Capitals are spelled out, since some file systems ignore case. */
  private Path file(String name, String suffix) {
    Limits.checkModelName(name);
    return folder.resolve(
        CAPITAL.matcher(name).replaceAll(capital -> "+" + capital.group().toLowerCase(Locale.ROOT))
            + suffix);
  }

  /** The reverse of {@link #file}, for a file that {@link #isModel}. */
  static String nameOf(Path file) {
    String spelled = file.getFileName().toString();
    return SPELLED_CAPITAL
        .matcher(spelled.substring(0, spelled.length() - SUFFIX.length()))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }

  static boolean isModel(Path file) {
    return file.toString().endsWith(SUFFIX);
  }

  public List<Path> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(ModelFiles::isModel).sorted().toList();
    }
  }

  /**
   * Reads a file of this folder through once.
   *
   * @throws DamagedFileException if any part of it is not as it was written
   */
  public StoredModel open(Path file) throws IOException {
    return new StoredModel(this, scan(file, file), file, null);
  }

  /** As {@link #open}, for a file of any name in any folder, from which to {@link #redesign}. */
  public StoredModel openElsewhere(Path file) throws IOException {
    return new StoredModel(this, ModelIndex.scan(file), file, null);
  }

  private ModelIndex scan(Path path, Path name) throws IOException {
    ModelIndex index = ModelIndex.scan(path);
    String holds = index.manifest().getSpec().getName();
    if (!name.equals(file(holds))) {
      throw new DamagedFileException(name, "it holds the model '" + holds + "'");
    }
    return index;
  }

  /** Starts a new version, whose number the spec must already hold. */
  public ModelWriter create(ModelSpec spec) throws IOException {
    return new ModelWriter(this, spec);
  }

  /**
   * Checks a whole file that was copied from {@link StoredModel#fileBytes} into a {@code new
   * PendingFile(file(name))}. The result owns the copy, and is not committed yet.
   */
  public StoredModel adopt(PendingFile copy) throws IOException {
    copy.sync();
    return new StoredModel(this, scan(copy.path(), copy.target()), copy.path(), copy);
  }

  /**
   * A new version with the same W, and the name, design and request of {@code planned}, which is
   * for as many rows. It is not committed yet.
   */
  public StoredModel redesign(StoredModel model, ModelSpec planned, long version)
      throws IOException {
    ModelSpec spec =
        model.manifest().getSpec().toBuilder()
            .setName(planned.getName())
            .setDesign(planned.getDesign())
            .setRequest(planned.getRequest())
            .setVersion(version)
            .build();
    try (ModelWriter writer = create(spec)) {
      for (int strip = 0; strip < model.index().strips(); strip++) {
        writer.add(model.strip(strip));
      }
      return writer.finish(model.manifest().getScaling());
    }
  }

  /** Removes a model's file. A {@link StoredModel} that is open on it can still be read. */
  public void delete(String name) throws IOException {
    Files.deleteIfExists(file(name));
    Files.deleteIfExists(checksFile(name));
    PendingFile.syncFolder(folder);
  }
}
