package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.Slicer;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A linear code whose generator is held as sparse rows. The decoder takes one row for a symbol, so
 * a block's products for all vectors are laid end to end for it.
 */
public abstract class SparseCode extends CheckedCode {
  /** Shorter blocks are quicker to transpose than to copy one by one. */
  private static final int LEAST_COPIED_ROWS = 8;

  private static final long DENSE_DEGREE = 256;

  private final SparseEncoder encoder;
  private final InactivationDecoder decoder;
  private final String algorithm;
  private final int rows;

  protected SparseCode(CodeSpec spec, Arithmetic arithmetic, PeelingGraph graph) {
    super(spec, arithmetic);
    this.rows = spec.symbolRows();
    this.encoder = new SparseEncoder(graph.matrix, rows);
    this.decoder = new InactivationDecoder(graph, arithmetic);
    this.algorithm = graph.peels() ? "inactivation" : "elimination";
  }

  /** The rank of the generator's rows with these distinct numbers. */
  public final int rank(int[] symbols) {
    checkDistinct(symbols);
    return decoder.rank(symbols);
  }

  @Override
  public final boolean decodable(int[] symbols) {
    checkDistinct(symbols);
    return symbols.length >= spec.sourceSymbols() && decoder.decodable(symbols);
  }

  @Override
  protected final void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    encoder.encode(coded, source, symbols);
  }

  /** Slices read W once. Narrow ones scatter their writes, which only dense rows make up for. */
  @Override
  protected final void stream(RowSource source, int[] symbols, RowSink sink) {
    SparseRows matrix = encoder.matrix();
    Slicer slicer = new Slicer(spec, 1);
    long terms = Arrays.stream(symbols).mapToLong(matrix::degree).sum();
    if (slicer.takesWholeRows(source, symbols.length) || terms > DENSE_DEGREE * symbols.length) {
      slicer.encode(
          source,
          symbols.length,
          sink,
          (coded, slice, height) ->
              new SparseEncoder(matrix, height).encode(coded, slice, symbols));
    } else {
      new TermEncoder(matrix, rows).encode(source, symbols, sink);
    }
  }

  @Override
  protected final @Nullable DecodingPlan planFor(int[] symbols) {
    Substitution substitution = decoder.plan(symbols);
    return substitution == null
        ? null
        : planOf(
            () -> algorithm,
            symbols.length,
            received -> decode(substitution, received),
            received -> decodeTransposed(substitution, received),
            substitution.planOperations(),
            substitution.columnOperations() * rows);
  }

  private Matrix decode(Substitution substitution, Matrix received) {
    if (rows == 1) {
      return substitution.apply(received);
    }
    Matrix blocks = received.reshape(received.rows() / rows, rows * received.cols());
    return substitution.apply(blocks).reshape(spec.sourceSymbols() * rows, received.cols());
  }

  private Matrix decodeTransposed(Substitution substitution, Matrix received) {
    if (rows < LEAST_COPIED_ROWS) {
      return decode(substitution, received.transpose()).transpose();
    }
    return transposeBlocks(substitution.apply(transposeBlocks(received)));
  }

  /** Transposes a matrix whose entries are runs of a block's length, each of which stays whole. */
  private Matrix transposeBlocks(Matrix matrix) {
    int blocks = matrix.cols() / rows;
    Matrix result = arithmetic.zeros(blocks, matrix.rows() * rows);
    for (int row = 0; row < matrix.rows(); row++) {
      for (int block = 0; block < blocks; block++) {
        if (result instanceof BitMatrix bits) {
          bits.copyBits(block, row * rows, (BitMatrix) matrix, row, block * rows, rows);
        } else {
          System.arraycopy(
              ((PrimeMatrix) matrix).values(),
              row * matrix.cols() + block * rows,
              ((PrimeMatrix) result).values(),
              block * result.cols() + row * rows,
              rows);
        }
      }
    }
    return result;
  }
}
