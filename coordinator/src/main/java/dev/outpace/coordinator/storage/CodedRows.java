package dev.outpace.coordinator.storage;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.StreamEncoder;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSource;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;

/**
 * The shards of some nodes. Each symbol is encoded once, however many queues it stands in, and kept
 * in scratch space. The first symbols of a systematic code are W's own rows, and are read from W.
 */
final class CodedRows implements Closeable {
  private static final int NOT_ENCODED = -1;

  private final Assignment assignment;
  private final int symbolRows;
  private final int[] encoded;

  /** For each symbol of the code, its place among the encoded ones. */
  private final int[] places;

  private final StoredShape shape;
  private final ScratchMatrix matrix;

  /** Sets room aside in the folder. Call {@link #encode} next. */
  CodedRows(Path folder, Design design, StoredShape w, Collection<Integer> nodes)
      throws IOException {
    CodeSpec code = design.code();
    assignment = Assignment.of(design);
    symbolRows = code.symbolRows();
    places = new int[code.symbols()];
    Arrays.fill(places, NOT_ENCODED);
    int firstCoded = code.systematic() ? code.sourceSymbols() : 0;
    // In the order of the queues, so that a shard is read back in long runs.
    IntStream.Builder symbols = IntStream.builder();
    int count = 0;
    for (int node : nodes) {
      for (int symbol : assignment.queue(node)) {
        if (symbol >= firstCoded && places[symbol] == NOT_ENCODED) {
          places[symbol] = count++;
          symbols.add(symbol);
        }
      }
    }
    encoded = symbols.build().toArray();
    shape = new StoredShape(w.arithmetic(), count * symbolRows, w.cols());
    matrix = new ScratchMatrix(folder, shape);
  }

  /** Whether there is anything to encode. */
  boolean isEmpty() {
    return encoded.length == 0;
  }

  void encode(StreamEncoder code, RowSource w, LoadProgress progress) {
    double entries = (double) shape.rows() * shape.cols();
    double[] written = {0};
    code.encode(
        w,
        encoded,
        (row, col, piece) -> {
          matrix.write(row, col, piece);
          written[0] += (double) piece.rows() * piece.cols();
          progress.reached(written[0] / entries);
        });
  }

  /** One node's rows in queue order, which are read whole, and by one thread at a time. */
  RowSource shard(int node, RowSource w) {
    return new Queue(assignment.queue(node), w);
  }

  @Override
  public void close() throws IOException {
    matrix.close();
  }

  private final class Queue implements RowSource {
    private final int[] symbols;
    private final RowSource w;
    private final ReusedBuffer buffer = new ReusedBuffer();

    Queue(int[] symbols, RowSource w) {
      this.symbols = symbols;
      this.w = w;
    }

    @Override
    public Arithmetic arithmetic() {
      return shape.arithmetic();
    }

    @Override
    public int rows() {
      return symbols.length * symbolRows;
    }

    @Override
    public int cols() {
      return shape.cols();
    }

    @Override
    public void read(int row, int count, int col, Matrix into, int intoRow) {
      if (into.cols() != cols()) {
        throw new IllegalArgumentException(into + " does not take whole rows of " + shape);
      }
      for (int at = row, end = row + count; at < end; ) {
        int position = at / symbolRows;
        int after = position + 1;
        while (after * symbolRows < end && adjacent(symbols[after - 1], symbols[after])) {
          after++;
        }
        int run = Math.min(end, after * symbolRows) - at;
        int place = places[symbols[position]];
        if (place == NOT_ENCODED) {
          w.readPadded(
              symbols[position] * symbolRows + at % symbolRows, run, 0, into, intoRow + at - row);
        } else {
          matrix.read(place * symbolRows + at % symbolRows, run, into, intoRow + at - row, buffer);
        }
        at += run;
      }
    }

    /** Whether the rows of the second symbol lie right after those of the first. */
    private boolean adjacent(int first, int second) {
      return places[first] == NOT_ENCODED
          ? places[second] == NOT_ENCODED && second == first + 1
          : places[second] == places[first] + 1;
    }
  }
}
