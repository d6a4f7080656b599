package dev.outpace.edge;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Footprint;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ShardHeader;
import java.io.IOException;

/** A shard that is being filled, strip by strip. A node whose queue is empty has one of no rows. */
final class ShardAssembly {
  /** A header's lists take a byte or two an entry on the wire, and four in each copy in memory. */
  static final int HEADER_GROWTH = 8;

  /** A strip is held as pieces, as the record that is written, as one array and as a matrix. */
  private static final int COPIES_OF_A_STRIP = 4;

  private final Design design;
  private final Shard shard;
  private int rows;

  ShardAssembly(ShardHeader header, ShardHeap heap) throws IOException {
    design = Designs.unpack(header.getSpec().getDesign());
    Arithmetic arithmetic = Field.parse(header.getSpec().getField()).arithmetic();
    int cols = header.getSpec().getCols();
    int queueRows = design.queueRows(header.getNode());
    // The code's tables and its kept plans are of the order of one decoding.
    long tables =
        (long) HEADER_GROWTH * header.getSerializedSize()
            + (design.code().needsDecoding()
                ? design.code().effort(arithmetic, design.code().symbols(), 1).bytes()
                : 0)
            + 4L * design.code().symbols();
    long bytes = Footprint.ofShard(arithmetic, queueRows, cols) + tables;
    int stripRows = Math.min(queueRows, Limits.stripRows(arithmetic, cols));
    ShardHeap.require(bytes + COPIES_OF_A_STRIP * arithmetic.byteSize(stripRows, cols));
    heap.take(header.getSpec().getVersion(), bytes);
    shard = Kernel.best().newShard(arithmetic, queueRows, cols);
  }

  int rows() {
    return rows;
  }

  int cols() {
    return shard.cols();
  }

  boolean complete() {
    return rows == shard.rows();
  }

  void add(Packed strip) {
    shard.put(rows, Matrices.unpack(strip, shard.arithmetic()));
    rows += strip.getRows();
  }

  LoadedShard finish() {
    Decoder decoder = new Decoder(design, shard.arithmetic());
    decoder.prepare();
    return new LoadedShard(design, shard, decoder);
  }
}
