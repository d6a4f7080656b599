package dev.outpace.deploy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;

/** Held while a command starts or stops nodes, so that two never start the same one. */
final class StartLock {
  /** Longer than the holder of a small cluster may itself wait for its nodes. */
  private static final Duration PATIENCE = Readiness.START.plusMinutes(1);

  private StartLock() {}

  /**
   * Waits for the lock, and returns the channel whose closing releases it. Throws if the folder's
   * nodes are another host's, so before anything has been changed.
   */
  static FileChannel take(Path dir) throws IOException {
    Path file = Files.createDirectories(dir.resolve("run")).resolve("lock");
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      Deadline deadline = Deadline.after(PATIENCE);
      while (channel.tryLock() == null) {
        if (deadline.passed()) {
          throw new IOException(
              "Another command has been starting or stopping nodes in %s for over %d s; let it finish, or end it."
                  .formatted(dir, PATIENCE.toSeconds()));
        }
        Tasks.pause();
      }
      try (Machine here = Machine.local(dir, ClusterSpec.DEFAULT, false)) {
        here.refuseShared();
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }
}
