package dev.outpace.coordinator.storage;

import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.RecordPlace;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.Packed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What is known of a model's file once it has been written or read through.
 *
 * @param stripRows the rows in each strip of W but the last
 * @param places where the strips are
 */
record ModelIndex(Manifest manifest, int stripRows, List<RecordPlace> places) {
  static ModelIndex scan(Path file) throws IOException {
    try (RecordReader reader = new RecordReader(file)) {
      Manifest manifest = reader.read(Manifest.parser());
      StoredShape shape = StoredShape.of(manifest.getSpec());
      List<RecordPlace> places = new ArrayList<>();
      int stripRows = 0;
      for (int row = 0; row < shape.rows(); row += stripRows) {
        Packed strip = reader.read(Packed.parser());
        stripRows = row == 0 ? Math.max(1, strip.getRows()) : stripRows;
        if (strip.getRows() != Math.min(stripRows, shape.rows() - row)
            || strip.getCols() != shape.cols()) {
          throw new DamagedFileException(file, "a strip of rows has the wrong shape");
        }
        places.add(reader.lastPlace());
      }
      if (!manifest.hasScaling()) {
        manifest = manifest.toBuilder().mergeFrom(reader.read(Manifest.parser())).build();
      }
      return new ModelIndex(manifest, stripRows, places);
    }
  }

  int strips() {
    return places.size();
  }
}
