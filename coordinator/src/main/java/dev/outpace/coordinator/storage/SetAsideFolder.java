package dev.outpace.coordinator.storage;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.SetAsideFile;
import io.grpc.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The model files that the catalogue does not name, although no user dropped or replaced them. Each
 * lies in a folder named for its id, until a user discards it. Safe for many threads.
 */
public final class SetAsideFolder {
  private final Path folder;

  SetAsideFolder(Path folder) {
    this.folder = folder;
  }

  /** Moves the file here, and returns its id: the version, unless that is taken. */
  synchronized String add(Path file, long version) throws IOException {
    long id = version;
    while (Files.exists(folder.resolve(Ids.show(id)).resolve(file.getFileName()))) {
      id++;
    }
    Path home = Files.createDirectories(folder.resolve(Ids.show(id)));
    Files.move(file, home.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    for (Path changed : List.of(home, folder, folder.getParent(), file.getParent())) {
      PendingFile.syncFolder(changed);
    }
    return Ids.show(id);
  }

  public synchronized List<SetAsideFile> list() throws IOException {
    List<SetAsideFile> list = new ArrayList<>();
    for (Path file : files()) {
      list.add(
          SetAsideFile.newBuilder()
              .setId(idOf(file))
              .setModel(ModelFiles.nameOf(file))
              .setBytes(Files.size(file))
              .build());
    }
    return list;
  }

  /** Throws a {@link Refusal} for an unknown id. */
  public synchronized Path file(String id) throws IOException {
    return files().stream()
        .filter(file -> idOf(file).equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    Status.Code.NOT_FOUND,
                    "No file '%s' is set aside; 'outpace cluster status' lists them."
                        .formatted(id)));
  }

  public synchronized void discard(String id) throws IOException {
    Path file = file(id);
    Files.delete(file);
    // It stays if a user has put anything else there.
    var unused = folder.resolve(id).toFile().delete();
  }

  private List<Path> files() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder, 2)) {
      return all.filter(file -> folder.relativize(file).getNameCount() == 2)
          .filter(ModelFiles::isModel)
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private String idOf(Path file) {
    return folder.relativize(file).getName(0).toString();
  }
}
