package dev.outpace.runtime.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** Refuses what a disk has no room for, before it is filled in vain and at others' cost. */
public final class DiskSpace {
  private DiskSpace() {}

  /** True too if the file system does not tell its size. */
  public static boolean hasRoomFor(Path folder, long bytes) {
    File place = folder.toFile();
    return place.getTotalSpace() == 0 || place.getUsableSpace() >= bytes;
  }

  public static void require(Path folder, long bytes, String what) throws IOException {
    if (!hasRoomFor(folder, bytes)) {
      throw new IOException(
          "The disk is full (%s has %d MiB free, and needs %d MiB for %s); free some space and try again."
              .formatted(folder, folder.toFile().getUsableSpace() >> 20, (bytes >> 20) + 1, what));
    }
  }
}
