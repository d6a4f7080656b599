package dev.outpace.edge;

import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Revisions;
import dev.outpace.v1.RevisionId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The latest confirmed revision of the catalogue that this node has heard of. From it, a
 * coordinator that was restored from an old disk learns that it is out of date, even if it reaches
 * no other coordinator.
 */
final class WitnessFile implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WitnessFile.class);

  /** Its own, since a shard may take minutes to fetch. */
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  private final Path file;
  private volatile RevisionId latest = RevisionId.getDefaultInstance();

  WitnessFile(Path folder) throws IOException {
    file = folder.resolve("revision");
    if (Files.exists(file)) {
      try (RecordReader reader = new RecordReader(file, Revisions.FORMAT)) {
        latest = reader.read(RevisionId.parser());
      } catch (DamagedFileException e) {
        LOG.warn("{} is damaged, and will be written again.", file);
      }
    }
  }

  RevisionId latest() {
    return latest;
  }

  /** Runs {@code then} afterwards, on another thread. Without a disk, memory has to do. */
  void store(RevisionId confirmed, Runnable then) {
    thread.execute(
        () -> {
          try (PendingFile pending = new PendingFile(file)) {
            new RecordWriter(pending.out(), Revisions.FORMAT).write(confirmed);
            pending.commit();
          } catch (IOException e) {
            LOG.warn("Could not store the catalogue's revision: {}", IoErrors.describe(e));
          }
          latest = confirmed;
          then.run();
        });
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
