package dev.outpace.runtime.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** Refuses what a disk has no room for, before it is filled in vain and at others' cost. */
public final class DiskSpace {
  private DiskSpace() {}

  /** Unlimited if the file system does not tell its size. */
  public static long freeBytes(Path folder) {
    File place = folder.toFile();
    return place.getTotalSpace() == 0 ? Long.MAX_VALUE : place.getUsableSpace();
  }

  public static boolean hasRoomFor(Path folder, long bytes) {
    return freeBytes(folder) >= bytes;
  }

  public static void require(Path folder, long bytes, String what) throws IOException {
    if (!hasRoomFor(folder, bytes)) {
      throw new IOException(
          "The disk is full (%s has %d MiB free, and needs %d MiB for %s); free some space and try again."
              .formatted(folder, folder.toFile().getUsableSpace() >> 20, (bytes >> 20) + 1, what));
    }
  }
}
