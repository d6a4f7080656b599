package dev.outpace.edge;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.KernelFootprint;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Strips;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ShardHeader;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A shard that is being filled, strip by strip. A node whose queue is empty has one of no rows. */
final class ShardAssembly {
  private static final Logger LOG = LoggerFactory.getLogger(ShardAssembly.class);

  /** A header's lists take a byte or two an entry on the wire, and four in each copy in memory. */
  static final int HEADER_GROWTH = 8;

  /** A strip is held as pieces, as the record that is written, as one array and as a matrix. */
  private static final int COPIES_OF_A_STRIP = 4;

  private final ShardHeap heap;
  private final long version;
  private final String name;
  private final Design design;
  private final Shard shard;

  /** Takes one strip after another, so that they leave no garbage in the old generation. */
  private Matrix unpacked;

  private int rows;

  ShardAssembly(ShardHeader header, ShardHeap heap) throws IOException {
    this.heap = heap;
    version = header.getSpec().getVersion();
    name = header.getSpec().getName();
    design = Designs.unpack(header.getSpec().getDesign());
    Arithmetic arithmetic = Field.parse(header.getSpec().getField()).arithmetic();
    int cols = header.getSpec().getCols();
    int queueRows = design.queueRows(header.getNode());
    long designBytes = (long) HEADER_GROWTH / 2 * header.getSerializedSize();
    long bytes = KernelFootprint.ofShard(arithmetic, queueRows, cols) + designBytes;
    int stripRows = Math.min(queueRows, Limits.stripRows(arithmetic, cols));
    ShardHeap.require(bytes + COPIES_OF_A_STRIP * arithmetic.byteSize(stripRows, cols));
    heap.release(version);
    heap.take(version, bytes);
    shard = Kernel.forShard(arithmetic, queueRows, cols).newShard(arithmetic, queueRows, cols);
    unpacked = arithmetic.zeros(0, cols);
  }

  String name() {
    return name;
  }

  int rows() {
    return rows;
  }

  int cols() {
    return shard.cols();
  }

  /** The least that its rows take on disk. */
  long leastBytes() {
    return Strips.leastBytes(shard.arithmetic(), shard.rows(), shard.cols());
  }

  boolean complete() {
    return rows == shard.rows();
  }

  void add(Packed strip) {
    Arithmetic arithmetic = shard.arithmetic();
    int count = strip.getRows();
    RowSource source = Strips.source(strip, arithmetic);
    unpacked = unpacked.rows() == count ? unpacked : arithmetic.zeros(count, cols());
    source.read(0, count, 0, unpacked, 0);
    shard.put(rows, unpacked);
    rows += count;
  }

  LoadedShard finish() {
    CodeSpec code = design.code();
    // Beside the tables there are the assignment and the kept plans, a few words for each symbol.
    long bytes = code.tableBytes() + (code.needsDecoding() ? 16L * code.symbols() : 0);
    Decoder decoder = heap.shared().decoders().get(version);
    if (decoder == null && !heap.canSpare(bytes)) {
      LOG.info(
          "The decoder of '{}' would take {} MiB of heap, so this node leaves decoding to others.",
          name,
          bytes >> 20);
      return new LoadedShard(design, shard, null);
    }
    heap.take(version, bytes / heap.shared().nodes());
    if (decoder == null) {
      decoder = new Decoder(design, shard.arithmetic());
      heap.shared().build(decoder::prepare);
      heap.shared().decoders().put(version, decoder);
    }
    return new LoadedShard(design, shard, decoder);
  }
}
