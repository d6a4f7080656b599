package dev.outpace.coordinator.storage;

import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The revision of the catalogue that this coordinator has, as one record. A second file reserves
 * room for writing it. Otherwise a full disk would hold up one revision, and with it the drop that
 * could free the disk.
 */
final class CatalogFile {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFile.class);

  /**
   * For two copies of the largest file: two revisions, each with the most models and retirements.
   */
  private static final int RESERVE_BYTES = 128 << 10;

  private final Path file;
  private final Path reserve;

  /** {@code folder} is the coordinator's own. */
  CatalogFile(Path folder) {
    file = folder.resolve("catalog");
    reserve = folder.resolve("catalog.reserve");
  }

  /** Empty, with number 0, if there is no file or it is damaged. */
  Revision read() throws IOException {
    if (Files.exists(file)) {
      try (RecordReader reader = new RecordReader(file, Revisions.FORMAT)) {
        return reader.read(Revision.parser());
      } catch (DamagedFileException e) {
        LOG.error("{} is damaged, so the coordinator starts as if it had none.", file);
      }
    }
    return Revision.getDefaultInstance();
  }

  /** Returns once the revision is durable. */
  void write(Revision revision) throws IOException {
    try {
      replace(revision);
    } catch (IOException e) {
      if (!Files.deleteIfExists(reserve)) {
        throw e;
      }
      replace(revision);
      return;
    }
    if (!Files.exists(reserve)) {
      reserveRoom();
    }
  }

  private void replace(Revision revision) throws IOException {
    try (PendingFile pending = new PendingFile(file)) {
      new RecordWriter(pending.out(), Revisions.FORMAT).write(revision);
      pending.commit();
    }
  }

  private void reserveRoom() {
    try (PendingFile pending = new PendingFile(reserve)) {
      var unusedPreamble = new RecordWriter(pending.out(), Revisions.FORMAT);
      pending.out().write(new byte[RESERVE_BYTES]);
      pending.commitUnsynced();
    } catch (IOException e) {
      LOG.warn("No room is reserved for the catalogue. {}", IoErrors.describe(e));
    }
  }
}
