package dev.outpace.coordinator.storage;

import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The revision of the catalogue that this coordinator has, as one record. */
final class CatalogFile {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFile.class);
  private static final int FORMAT = 2;

  private final Path file;

  /** {@code folder} is the coordinator's own. */
  CatalogFile(Path folder) {
    file = folder.resolve("catalog");
  }

  /** Empty, with number 0, if there is no file or it is damaged. */
  Revision read() throws IOException {
    if (Files.exists(file)) {
      try (RecordReader reader = new RecordReader(file)) {
        return reader.read(Revision.parser());
      } catch (DamagedFileException e) {
        LOG.error("{} is damaged, so the coordinator starts as if it had none.", file);
      }
    }
    return Revision.getDefaultInstance();
  }

  /** Returns once the revision is durable. */
  void write(Revision revision) throws IOException {
    try (PendingFile pending = new PendingFile(file)) {
      new RecordWriter(pending.out(), FORMAT).write(revision);
      pending.commit();
    }
  }
}
