package dev.outpace.coordinator.storage;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Checks;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.ChecksHeader;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Packed;
import dev.outpace.v1.StoredCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A model's checks on disk, which save a restart from encoding W. They can always be worked out
 * again, so no trouble with this file is an error.
 */
record ChecksFile(Path path, ModelSpec spec) {
  private static final Logger LOG = LoggerFactory.getLogger(ChecksFile.class);

  /** Empty unless the file is whole, and was made for this version and these checkpoints. */
  Optional<Checks> read(Checkpoints checkpoints) {
    if (!Files.exists(path)) {
      return Optional.empty();
    }
    try (RecordReader reader = new RecordReader(path)) {
      if (!reader.read(ChecksHeader.parser()).equals(header(checkpoints))) {
        return Optional.empty();
      }
      RowCheck answer = read(reader);
      List<RowCheck> queues = new ArrayList<>();
      for (int node = 0; node < spec.getDesign().getEdges(); node++) {
        queues.add(read(reader));
      }
      return Optional.of(new Checks(answer, queues));
    } catch (IOException e) {
      LOG.warn("{} cannot be read, and will be made again.", path);
      return Optional.empty();
    }
  }

  private RowCheck read(RecordReader reader) throws IOException {
    Arithmetic arithmetic = StoredShape.of(spec).arithmetic();
    StoredCheck check = reader.read(StoredCheck.parser());
    Map<Integer, Matrix> prefixes = new HashMap<>();
    for (int rows : check.getPrefixRowsList()) {
      prefixes.put(rows, Matrices.unpack(reader.read(Packed.parser()), arithmetic));
    }
    return new RowCheck(Matrices.unpack(check.getWeights(), arithmetic), prefixes);
  }

  void write(Checkpoints checkpoints, Checks checks) {
    try (PendingFile file = new PendingFile(path)) {
      RecordWriter writer = new RecordWriter(file.out(), RecordWriter.FORMAT);
      writer.write(header(checkpoints));
      write(writer, checks.answer());
      for (RowCheck queue : checks.queues()) {
        write(writer, queue);
      }
      file.commitUnsynced();
    } catch (IOException e) {
      LOG.warn("The next start must encode '{}' again. {}", spec.getName(), IoErrors.describe(e));
    }
  }

  private static void write(RecordWriter writer, RowCheck check) throws IOException {
    writer.write(
        StoredCheck.newBuilder()
            .setWeights(Matrices.pack(check.weights()))
            .addAllPrefixRows(check.prefixes().keySet())
            .build());
    for (Matrix weighted : check.prefixes().values()) {
      writer.write(Matrices.pack(weighted));
    }
  }

  private ChecksHeader header(Checkpoints checkpoints) {
    return ChecksHeader.newBuilder()
        .setVersion(spec.getVersion())
        .setStepRows(checkpoints.stepRows())
        .build();
  }
}
