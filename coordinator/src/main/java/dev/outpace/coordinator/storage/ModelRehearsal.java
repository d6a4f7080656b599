package dev.outpace.coordinator.storage;

import static dev.outpace.runtime.wire.DecoderRehearsal.VECTORS;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.wire.DecoderRehearsal;
import dev.outpace.runtime.wire.Matrices;
import java.util.SplittableRandom;

/** Runs a new model's check and decoder on made-up numbers, so that they are compiled in time. */
final class ModelRehearsal {
  /** An answer with fewer rows is checked quickly even before the check is compiled. */
  private static final int LEAST_ROWS = 5000;

  private ModelRehearsal() {}

  static void run(Model model) {
    long spareBytes = Heap.usableBytes() / 8;
    int rows = model.design().rows();
    int cols = model.manifest().getSpec().getCols();
    if (rows < LEAST_ROWS || 3 * model.arithmetic().byteSize(VECTORS, rows + cols) > spareBytes) {
      return;
    }
    SplittableRandom random = new SplittableRandom(0);
    Matrix x = model.arithmetic().random(VECTORS, cols, random);
    Matrix y = model.arithmetic().random(VECTORS, rows, random);
    var unused =
        model.answerCheck().accepts(x, Matrices.unpack(Matrices.pack(y), model.arithmetic()));
    if (model.decoder().keepsTables()) {
      DecoderRehearsal.run(
          model.design().code(), model.decoder().code(), model.arithmetic(), spareBytes);
    }
  }
}
