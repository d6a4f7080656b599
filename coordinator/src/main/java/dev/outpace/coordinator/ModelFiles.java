package dev.outpace.coordinator;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Packed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The stored models, one file each: the manifest, then W in strips. */
final class ModelFiles {
  private static final String SUFFIX = ".model";
  private static final Pattern CAPITAL = Pattern.compile("[A-Z]");

  record Stored(Manifest manifest, Matrix w) {}

  private final Path folder;

  ModelFiles(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    PendingFile.sweep(folder);
  }

  /** Capitals are spelled out, since some file systems ignore case. */
  Path file(String name) {
    Limits.checkModelName(name);
    return folder.resolve(
        CAPITAL.matcher(name).replaceAll(capital -> "+" + capital.group().toLowerCase(Locale.ROOT))
            + SUFFIX);
  }

  List<Path> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(SUFFIX)).sorted().toList();
    }
  }

  Stored read(Path file) throws IOException {
    try (RecordReader reader = new RecordReader(file)) {
      Manifest manifest = reader.read(Manifest.parser());
      if (!file.equals(file(manifest.getSpec().getName()))) {
        throw new DamagedFileException(
            file, "it holds the model '" + manifest.getSpec().getName() + "'");
      }
      Matrix w = allocate(manifest.getSpec());
      for (int row = 0; row < w.rows(); ) {
        Matrix strip = Matrices.unpack(reader.read(Packed.parser()), w.arithmetic());
        w.copyRows(row, strip, 0, strip.rows());
        row += strip.rows();
      }
      return new Stored(manifest, w);
    }
  }

  /** Writes and syncs the model under a temporary name; the caller commits or closes the file. */
  static void write(Stored model, PendingFile file) throws IOException {
    Matrix w = model.w();
    RecordWriter writer =
        new RecordWriter(file.out(), Designs.format(model.manifest().getSpec().getDesign()));
    writer.write(model.manifest());
    int stripRows = Limits.stripRows(w.arithmetic(), w.cols());
    for (int row = 0; row < w.rows(); row += stripRows) {
      writer.write(Matrices.pack(w.rowRange(row, Math.min(w.rows(), row + stripRows))));
    }
    file.sync();
  }

  void delete(String name) throws IOException {
    Files.deleteIfExists(file(name));
    PendingFile.syncFolder(folder);
  }

  /** An empty W, if it is within the limits and the heap has room for it. */
  static Matrix allocate(ModelSpec spec) throws IOException {
    Arithmetic arithmetic = Field.parse(spec.getField()).arithmetic();
    int rows = spec.getDesign().getRows();
    Limits.checkModelSize(arithmetic, rows, spec.getCols());
    long bytes = arithmetic.byteSize(rows, spec.getCols());
    if (!Heap.hasRoomFor(bytes)) {
      throw new IOException(
          "The heap has no room for a model of %d MiB; raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS."
              .formatted(bytes >> 20));
    }
    return arithmetic.zeros(rows, spec.getCols());
  }
}
