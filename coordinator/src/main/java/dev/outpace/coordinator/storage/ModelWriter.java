package dev.outpace.coordinator.storage;

import com.google.protobuf.UnknownFieldSet;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.store.DiskSpace;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordPlace;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Strips;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ScalingSpec;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a new version to disk as its rows arrive. Closing it before {@link #finish} leaves no
 * file. For one thread at a time.
 */
public final class ModelWriter implements Closeable {
  private final ModelFiles files;
  private final ModelSpec spec;
  private final StoredShape shape;
  private final PendingFile file;
  private final RecordWriter writer;
  private final List<RecordPlace> places = new ArrayList<>();

  /** The strip that is being filled, if the rows do not arrive in whole strips. */
  private @Nullable Matrix partial;

  private int rows;
  private boolean finished;

  ModelWriter(ModelFiles files, ModelSpec spec) throws IOException {
    this.files = files;
    this.spec = spec;
    shape = StoredShape.of(spec);
    Limits.checkModelSize(shape.arithmetic(), shape.rows(), shape.cols());
    DiskSpace.require(
        files.folder(), Strips.leastBytes(shape.arithmetic(), shape.rows(), shape.cols()), "W");
    file = new PendingFile(files.file(spec.getName()));
    try {
      writer =
          new RecordWriter(
              file.out(), Math.max(RecordWriter.FORMAT, Designs.format(spec.getDesign())));
      writer.write(Manifest.newBuilder().setSpec(spec).build());
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Whether every row of W has been added. */
  public boolean complete() {
    return rows == shape.rows();
  }

  /**
   * Adds the next rows, however many.
   *
   * @throws IllegalArgumentException if they do not fit W, or are not elements of its field
   */
  public void add(Packed next) throws IOException {
    RowSource checked = Strips.checked(next, shape.arithmetic());
    if (isWholeStrip(checked)) {
      places.add(writer.write(withoutUnknownFields(next)));
      rows += next.getRows();
    } else {
      add(checked);
    }
  }

  /** The same for a matrix, which the caller may then reuse. */
  public void add(RowSource next) throws IOException {
    if (next.arithmetic() != shape.arithmetic()
        || next.cols() != shape.cols()
        || next.rows() > shape.rows() - rows) {
      throw new IllegalArgumentException(next + " does not follow " + rows + " rows of " + shape);
    }
    for (int taken = 0; taken < next.rows(); ) {
      Matrix strip =
          partial == null ? shape.arithmetic().zeros(nextStripRows(), shape.cols()) : partial;
      int filled = rows % shape.stripRows();
      int count = Math.min(strip.rows() - filled, next.rows() - taken);
      next.read(taken, count, 0, strip, filled);
      taken += count;
      rows += count;
      partial = filled + count < strip.rows() ? strip : null;
      if (partial == null) {
        places.add(writer.write(Strips.pack(strip)));
      }
    }
  }

  /** Readers count on the entries being the end of the message. */
  private static Packed withoutUnknownFields(Packed strip) {
    return strip.toBuilder().setUnknownFields(UnknownFieldSet.getDefaultInstance()).build();
  }

  private boolean isWholeStrip(RowSource next) {
    return partial == null
        && !complete()
        && next.rows() == nextStripRows()
        && next.cols() == shape.cols();
  }

  private int nextStripRows() {
    return Math.min(shape.stripRows(), shape.rows() - rows);
  }

  /** Ends the file. The result owns it, and is not committed yet. */
  public StoredModel finish(ScalingSpec scaling) throws IOException {
    if (!complete()) {
      throw new IllegalStateException("only " + rows + " rows of " + shape + " are written");
    }
    // The scaling is known only once all of W has been seen, so it comes last.
    Manifest rest = Manifest.newBuilder().setScaling(scaling).build();
    writer.write(rest);
    file.out().flush();
    ModelIndex index =
        new ModelIndex(rest.toBuilder().setSpec(spec).build(), shape.stripRows(), places);
    StoredModel stored = new StoredModel(files, index, file.path(), file);
    finished = true;
    return stored;
  }

  @Override
  public void close() {
    if (!finished) {
      file.discard();
    }
  }
}
