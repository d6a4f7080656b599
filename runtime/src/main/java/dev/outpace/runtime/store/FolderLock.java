package dev.outpace.runtime.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second process out of a role's folder. The system releases the lock when its holder dies,
 * moves it with the folder, and never copies it.
 */
public final class FolderLock implements Closeable {
  private static final String FILE = ".lock";

  /** The byte of the file whose lock keeps others out. */
  private static final long OWNING = 0;

  /** The byte that others test. Testing the first could turn away a process that is starting. */
  private static final long ANNOUNCING = 1;

  private final FileChannel channel;

  public FolderLock(Path folder) throws IOException {
    Path file = Files.createDirectories(folder).resolve(FILE);
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock(OWNING, 1, false) == null) {
      channel.close();
      throw new IOException(
          "Another process already uses %s; stop it, or choose another --dir."
              .formatted(folder.toAbsolutePath().normalize()));
    }
    PendingFile.sweep(folder);
  }

  /** Tells other processes that the holder now serves, until it ends. */
  public void announce() throws IOException {
    synchronized (FolderLock.class) {
      channel.lock(ANNOUNCING, 1, false);
    }
  }

  /** What another process can learn of a folder's holder. */
  public enum Holder {
    /** It has {@linkplain #announce announced} itself. */
    SERVING,
    /** It has ended, is still starting, or holds the folder of which this is a copy. */
    ABSENT,
    /** The folder was never locked, or its lock cannot be tested. */
    UNKNOWN
  }

  /** Synchronized, since two tests within one JVM would take each other for the holder. */
  public static synchronized Holder holderOf(Path folder) {
    try (FileChannel probe = FileChannel.open(folder.resolve(FILE), StandardOpenOption.READ)) {
      return probe.tryLock(ANNOUNCING, 1, true) == null ? Holder.SERVING : Holder.ABSENT;
    } catch (OverlappingFileLockException e) {
      return Holder.SERVING;
    } catch (IOException e) {
      return Holder.UNKNOWN;
    }
  }

  /** Forgets that a process once locked this folder. None may hold it now. */
  public static void forget(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(FILE));
  }

  /** Returns a test of whether this path still leads to the folder that is locked there now. */
  public static BooleanSupplier stillThere(Path folder) throws IOException {
    Object locked = identity(folder);
    return () -> {
      try {
        return Objects.equals(locked, identity(folder));
      } catch (IOException e) {
        // A network disk that fails for a moment has lost nothing.
        return !(e instanceof NoSuchFileException);
      }
    };
  }

  /** Never opens the file, since closing it again would release this process's lock. */
  private static @Nullable Object identity(Path folder) throws IOException {
    return Files.readAttributes(folder.resolve(FILE), BasicFileAttributes.class).fileKey();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
