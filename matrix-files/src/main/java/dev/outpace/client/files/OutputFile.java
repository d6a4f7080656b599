package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.store.PendingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;

/** Where a result goes. It appears whole or not at all, with the rights of any other new file. */
final class OutputFile {
  private OutputFile() {}

  static void check(Path path) throws IOException {
    OutputFormat unused = OutputFormat.of(path);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(path + " is a folder or a device; name a file to write.");
    }
    Path folder = target(path).resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          "There is no folder "
              + folder
              + " to write "
              + path
              + " in; create it or choose another path.");
    }
    if (!Files.isWritable(folder) || (Files.exists(path) && !Files.isWritable(path))) {
      throw new BadInputException(
          "There is no permission to write "
              + path
              + "; change the rights or choose another path.");
    }
  }

  static void write(Path path, MatrixSource matrix, ValueType type, boolean vector)
      throws IOException {
    check(path);
    Path target = target(path);
    Optional<Set<PosixFilePermission>> rights = rights(target);
    try (PendingFile file = new PendingFile(target)) {
      OutputFormat.of(path).write(file.out(), matrix, type, vector);
      file.commit();
    }
    if (rights.isPresent() && !rights.get().equals(Files.getPosixFilePermissions(target))) {
      Files.setPosixFilePermissions(target, rights.get());
    }
  }

  /** Writing through a symbolic link replaces the file it points to, not the link. */
  private static Path target(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  /**
   * Those of the file that is replaced, or else what the umask leaves, which only a trial shows.
   */
  private static Optional<Set<PosixFilePermission>> rights(Path target) throws IOException {
    if (!target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return Optional.empty();
    }
    if (Files.exists(target)) {
      return Optional.of(Files.getPosixFilePermissions(target));
    }
    var all = PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-rw-rw-"));
    Path trial = Files.createTempFile(target.resolveSibling(""), ".", ".trial", all);
    try {
      return Optional.of(Files.getPosixFilePermissions(trial));
    } finally {
      Files.delete(trial);
    }
  }
}
