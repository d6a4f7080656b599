package dev.outpace.cli.roles;

import dev.outpace.cli.common.Console;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.FolderLock;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the long-running roles have in common. */
final class RoleOptions {
  private static final long WATCH_MILLIS = 1000;

  @Option(
      names = "--metrics-listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve /metrics, /live and /ready (default: a free loopback port).")
  Address metricsListen = new Address("127.0.0.1", 0);

  @Option(
      names = "--exit-with",
      paramLabel = "PID",
      description = "Stop when this process has ended.")
  @Nullable Long exitWith;

  /**
   * The path by which a role should know its cluster's folder. If that is the working folder, as it
   * is under {@code cluster up}, a relative path keeps leading to it wherever it is moved.
   */
  static Path following(Path dir) throws IOException {
    Path here = Path.of(".");
    return Files.isDirectory(dir) && Files.isSameFile(dir, here) ? here : dir;
  }

  /** What a role looks at every second. */
  interface Watch {
    /** Whether there is reason to go on. Throws if the role cannot. */
    boolean goesOn() throws IOException;
  }

  /** Watches the folder that a role has locked. */
  static Watch keeping(Path folder) throws IOException {
    BooleanSupplier folderStays = FolderLock.stillThere(folder);
    return () -> {
      // Without its folder a node can store nothing, and no command could find it to stop it.
      if (!folderStays.getAsBoolean()) {
        throw new IOException(
            "The folder %s was deleted or moved, so this node stops; start it again with the folder that it should use."
                .formatted(folder.toAbsolutePath().normalize()));
      }
      return true;
    };
  }

  /** As below, for a role that has locked this one folder. */
  int serve(Closeable role, Path folder) throws IOException, InterruptedException {
    return serve(role, keeping(folder));
  }

  /**
   * Blocks until the process is told to stop or the watch ends, and then closes the role, which
   * drains it.
   */
  int serve(Closeable role, Watch watch) throws IOException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> close(role)));
    BooleanSupplier wanted = wanted();
    while (wanted.getAsBoolean() && watch.goesOn()) {
      TimeUnit.MILLISECONDS.sleep(WATCH_MILLIS);
    }
    return 0;
  }

  private BooleanSupplier wanted() {
    if (exitWith == null) {
      return () -> true;
    }
    // A handle knows its process's start time, so a pid that is reused does not fool it.
    var owner = ProcessHandle.of(exitWith);
    return () -> owner.map(ProcessHandle::isAlive).orElse(false);
  }

  private static void close(Closeable role) {
    try {
      role.close();
    } catch (IOException e) {
      Console.error(IoErrors.describe(e));
    }
  }
}
