package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.code.CheckedCode;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.code.Slicer;
import dev.outpace.coding.field.BinaryField;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Systematic Reed-Solomon codes on symbols of many rows, both {@link ReedSolomonSpec} and {@link
 * BlocksSpec}.
 *
 * <p>Decoding is by {@link BerlekampMassey}, or else by interpolation through k received symbols.
 * That gives the erased source symbols and, in a code that corrects errors, a prediction of each
 * spare one. Where a prediction is off, Berlekamp-Massey takes over.
 */
final class ReedSolomonCode extends CheckedCode {
  /** The batch width that a plan is tuned for. It decodes any width. */
  private static final int USUAL_COLUMNS = 10;

  /** Shorter planes are quicker to transpose than to copy one by one. */
  private static final int LEAST_COPIED_DEPTH = 16;

  /** Over GF(p) each vector then gets a product of its own, which shorter symbols do not repay. */
  private static final int LEAST_RESIDUE_DEPTH = 64;

  private final EvaluationPoints points;
  private final int dimension;
  private final int rows;

  /** The codewords that run through one column. */
  private final int depth;

  private final boolean interpolates;

  /** Null if symbols beyond k are ignored. */
  private final BerlekampMassey.@Nullable Tables tables;

  ReedSolomonCode(ReedSolomonSpec spec, Arithmetic arithmetic) {
    this(spec, arithmetic, BinaryField.GF65536, spec.decoder() == ReedSolomonDecoder.TRANSFORM);
  }

  ReedSolomonCode(BlocksSpec spec, Arithmetic arithmetic) {
    this(spec, arithmetic, BinaryField.GF256, /* interpolates= */ true);
  }

  /** Rows of GF(2) are lifted to {@code binaryField}. */
  private ReedSolomonCode(
      CodeSpec spec, Arithmetic arithmetic, BinaryField binaryField, boolean interpolates) {
    super(spec, arithmetic);
    this.points =
        arithmetic == Arithmetic.BINARY
            ? new BinaryPoints(binaryField, spec.symbols())
            : new PrimePoints(spec.symbols());
    this.interpolates = interpolates;
    this.tables = spec.correctsErrors() ? BerlekampMassey.Tables.of(spec, points) : null;
    this.dimension = spec.sourceSymbols();
    this.rows = spec.symbolRows();
    this.depth = rows / points.field.planes();
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    encoder(symbols, source.cols()).encode(coded, source, rows);
  }

  @Override
  protected void stream(RowSource source, int[] symbols, RowSink sink) {
    new Slicer(spec, points.field.planes())
        .encode(source, symbols.length, sink, encoder(symbols, source.cols()));
  }

  private Slicer.Encoder encoder(int[] symbols, int cols) {
    int[] known = IntStream.range(0, dimension).toArray();
    int[] places =
        IntStream.range(0, symbols.length).filter(i -> symbols[i] >= dimension).toArray();
    int[] parity = Arrays.stream(places).map(place -> symbols[place]).toArray();
    Interpolation interpolation =
        places.length == 0 ? null : points.interpolation(known, parity, (long) depth * cols);
    return (coded, source, height) -> {
      for (int i = 0; i < symbols.length; i++) {
        if (symbols[i] < dimension) {
          source.readPadded(symbols[i] * height, height, 0, coded, i * height);
        }
      }
      if (interpolation != null) {
        interpolation.apply(new Symbols(source, known, height), new Symbols(coded, places, height));
      }
    };
  }

  @Override
  protected DecodingPlan planFor(int[] symbols) {
    if (tables != null && !interpolates) {
      BerlekampMassey decoder = new BerlekampMassey(tables, symbols);
      Operations operations = new LongCodeCost(spec, arithmetic, false).built(symbols.length);
      return planOf(
          ReedSolomonDecoder.BERLEKAMP_MASSEY::label,
          symbols.length,
          received -> decoder.decode(received.transpose()).transpose(),
          decoder::decode,
          (long) operations.plan(),
          (long) operations.column());
    }
    Filler filler = new Filler(symbols);
    return planOf(
        filler::algorithm,
        symbols.length,
        filler::decode,
        filler::decodeTransposed,
        points.weightOperations(filler.known, dimension + filler.targets.length),
        depth * filler.interpolation.operations());
  }

  /** Decodes by interpolation. It holds all that the columns of one erasure pattern share. */
  private final class Filler {
    private final int[] symbols;
    private final ErasurePattern pattern;
    private final int spares;
    private final int[] known;
    private final int[] knownPlaces;

    /** Where the results go: erased symbols to their own places, predictions after the source. */
    private final int[] targets;

    private final Interpolation interpolation;
    private volatile boolean metErrors;

    Filler(int[] symbols) {
      this.symbols = symbols.clone();
      pattern = new ErasurePattern(dimension, symbols);
      spares = spec.correctsErrors() ? symbols.length - dimension : 0;
      known = Arrays.copyOf(pattern.symbols, dimension);
      knownPlaces = Arrays.copyOf(pattern.places, dimension);
      int erasures = pattern.erased.length;
      int[] wanted = Arrays.copyOf(pattern.erased, erasures + spares);
      targets = wanted.clone();
      for (int i = 0; i < spares; i++) {
        wanted[erasures + i] = pattern.symbols[dimension + i];
        targets[erasures + i] = dimension + i;
      }
      interpolation = points.interpolation(known, wanted, (long) depth * USUAL_COLUMNS);
    }

    String algorithm() {
      if (tables == null) {
        return "interpolation";
      }
      return (metErrors ? ReedSolomonDecoder.BERLEKAMP_MASSEY : ReedSolomonDecoder.TRANSFORM)
          .label();
    }

    Matrix decode(Matrix received) {
      Matrix filled = fill(received);
      if (tables == null || spares == 0) {
        return filled;
      }
      Matrix misses = misses(received, filled);
      if (!misses.equals(arithmetic.zeros(misses.rows(), misses.cols()))) {
        metErrors = true;
        return new BerlekampMassey(tables, symbols).decode(received.transpose()).transpose();
      }
      return filled.rowRange(0, dimension * rows);
    }

    Matrix decodeTransposed(Matrix received) {
      if (isSourceInOrder()) {
        return received;
      }
      if (spares == 0 && depth >= LEAST_RESIDUE_DEPTH && received instanceof PrimeMatrix residues) {
        return fillEachVector(residues);
      }
      if (spares > 0
          || depth < LEAST_COPIED_DEPTH
          || !(interpolation instanceof DenseInterpolation dense)
          || !(received instanceof BitMatrix bits)) {
        return decode(received.transpose()).transpose();
      }
      BitMatrix filled = new BitMatrix(bits.rows(), dimension * rows);
      for (int i = 0; i < dimension - pattern.erased.length; i++) {
        filled.copyColumns(known[i] * rows, bits, knownPlaces[i] * rows, rows);
      }
      dense.applyTransposed(bits, knownPlaces, filled, targets, depth);
      return filled;
    }

    private boolean isSourceInOrder() {
      return symbols.length == dimension
          && targets.length == 0
          && Arrays.equals(known, knownPlaces);
    }

    /** A vector's products are symbols of one column, so they are decoded where they lie. */
    private Matrix fillEachVector(PrimeMatrix received) {
      PrimeMatrix filled = new PrimeMatrix(received.rows(), dimension * rows);
      for (int i = 0; i < dimension - pattern.erased.length; i++) {
        filled.copyColumns(known[i] * rows, received, knownPlaces[i] * rows, rows);
      }
      for (int vector = 0; vector < received.rows() && targets.length > 0; vector++) {
        interpolation.apply(
            new Symbols(received.asColumn(), knownPlaces, rows).after(vector * symbols.length),
            new Symbols(filled.asColumn(), targets, rows).after(vector * dimension));
      }
      return filled;
    }

    private Matrix fill(Matrix received) {
      Matrix filled = arithmetic.zeros((dimension + spares) * rows, received.cols());
      for (int i = 0; i < dimension - pattern.erased.length; i++) {
        filled.copyRows(known[i] * rows, received, knownPlaces[i] * rows, rows);
      }
      interpolation.apply(
          new Symbols(received, knownPlaces, rows), new Symbols(filled, targets, rows));
      return filled;
    }

    /** Each spare symbol's prediction, less what was received. */
    private Matrix misses(Matrix received, Matrix filled) {
      Matrix misses = filled.rowRange(dimension * rows, filled.rows());
      for (int i = 0; i < spares; i++) {
        for (int row = 0; row < rows; row++) {
          misses.subtractRow(i * rows + row, received, pattern.places[dimension + i] * rows + row);
        }
      }
      return misses;
    }
  }
}
