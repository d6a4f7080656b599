package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.store.PendingFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The row names of the models that were loaded from this machine, which the cluster does not store.
 * A model's file has its version, which is drawn anew for each load, and then a name on each line.
 */
final class RowNames {
  private static final String ELSEWHERE = "for --top, give --labels-from with W's file.";

  private final Path clusterFolder;

  RowNames(Path clusterFolder) {
    this.clusterFolder = clusterFolder;
  }

  /** Keeps the names, if there are any. The load has succeeded, so a failure is only a notice. */
  void keep(RemoteModel model, List<String> names) {
    if (names.isEmpty()) {
      forget(model.name());
    } else if (!Files.isDirectory(clusterFolder)) {
      Console.notice(
          "There is no folder " + clusterFolder + " to keep the row names in; " + ELSEWHERE);
    } else {
      try {
        write(model, names);
      } catch (IOException e) {
        Console.notice("The row names were not kept (" + IoErrors.describe(e) + "); " + ELSEWHERE);
      }
    }
  }

  private void write(RemoteModel model, List<String> names) throws IOException {
    Files.createDirectories(folder());
    try (PendingFile file = new PendingFile(file(model.name()))) {
      file.out().write((model.version() + "\n").getBytes(StandardCharsets.UTF_8));
      for (String name : names) {
        file.out().write((name + "\n").getBytes(StandardCharsets.UTF_8));
      }
      file.commit();
    }
  }

  /** The names that were kept for this very load, or none. */
  List<String> of(RemoteModel model) {
    Path file = file(model.name());
    try {
      List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
      return lines.size() == model.rows() + 1 && lines.get(0).equals(Long.toString(model.version()))
          ? lines.subList(1, lines.size())
          : List.of();
    } catch (IOException e) {
      Console.notice("The row names in " + file + " cannot be read; " + ELSEWHERE);
      return List.of();
    }
  }

  void forget(String model) {
    // A file that stays does no harm: no later load has its version.
    var unused = file(model).toFile().delete();
  }

  private Path folder() {
    return clusterFolder.resolve("row-names");
  }

  private Path file(String model) {
    Limits.checkModelName(model);
    return folder().resolve(model + ".txt");
  }
}
