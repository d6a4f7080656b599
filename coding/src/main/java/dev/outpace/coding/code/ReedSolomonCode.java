package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;

/**
 * Systematic Reed-Solomon codes on symbols of many rows, both {@link CodeSpec.ReedSolomon} and
 * {@link CodeSpec.Blocks}.
 *
 * <p>A symbol's entries, read row by row, are cut into as many equal planes as a field element has.
 * With each plane as one row, every column is a codeword, and the matrix kernels code them all in
 * one product.
 */
final class ReedSolomonCode extends CheckedCode {
  private final Field field;
  private final EvaluationPoints points;
  private final boolean correctsErrors;

  /**
   * Builds the code.
   *
   * @param binaryField what rows of GF(2) are lifted to
   * @param correctsErrors whether symbols beyond k check the others, or are ignored
   */
  ReedSolomonCode(
      CodeSpec spec, Arithmetic arithmetic, BinaryField binaryField, boolean correctsErrors) {
    super(spec, arithmetic);
    this.field = arithmetic == Arithmetic.BINARY ? binaryField : PrimeField.INSTANCE;
    this.points = new EvaluationPoints(field, spec.sourceSymbols(), spec.symbols());
    this.correctsErrors = correctsErrors;
  }

  @Override
  void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    int rows = spec.symbolRows();
    int[] parity = Arrays.stream(symbols).filter(s -> s >= spec.sourceSymbols()).toArray();
    Matrix planes = arithmetic.zeros(parity.length * field.planes(), planeWidth(source.cols()));
    points.encoder(parity).times((from, to) -> sourcePlanes(source, from, to), planes);
    Matrix parityRows = reshaped(planes, parity.length * rows, source.cols());
    int parityDone = 0;
    for (int i = 0; i < symbols.length; i++) {
      if (symbols[i] < spec.sourceSymbols()) {
        copyPadded(coded, i * rows, source, symbols[i] * rows, rows);
      } else {
        coded.copyRows(i * rows, parityRows, parityDone++ * rows, rows);
      }
    }
  }

  private Matrix sourcePlanes(Matrix source, int from, int to) {
    Matrix part = arithmetic.zeros((to - from) * spec.symbolRows(), source.cols());
    copyPadded(part, 0, source, from * spec.symbolRows(), part.rows());
    return toPlanes(part);
  }

  /** Copies those of the rows that the source has. */
  private static void copyPadded(Matrix target, int to, Matrix source, int from, int count) {
    if (from < source.rows()) {
      target.copyRows(to, source, from, Math.min(count, source.rows() - from));
    }
  }

  @Override
  DecodingPlan planFor(int[] symbols) {
    ErasurePattern pattern = new ErasurePattern(spec.sourceSymbols(), symbols);
    HankelMatrix filler = points.erasureFiller(pattern.known, pattern.erased);
    long planning = points.erasureOperations(pattern.erased.length);
    long codewords = spec.symbolRows() / field.planes();
    if (!correctsErrors || symbols.length == spec.sourceSymbols()) {
      return planOf(
          symbols.length,
          received -> fillErasures(pattern, filler, received),
          planning,
          codewords * filler.operations());
    }
    BerlekampMassey decoder = new BerlekampMassey(field, points, symbols);
    return planOf(
        symbols.length,
        received -> fillErasures(pattern, filler, corrected(decoder, received)),
        planning + decoder.planOperations(),
        codewords * (filler.operations() + decoder.codewordOperations()));
  }

  private Matrix corrected(BerlekampMassey decoder, Matrix received) {
    return reshaped(decoder.correct(toPlanes(received)), received.rows(), received.cols());
  }

  private Matrix fillErasures(ErasurePattern pattern, HankelMatrix filler, Matrix received) {
    int rows = spec.symbolRows();
    Matrix source = arithmetic.zeros(spec.sourceSymbols() * rows, received.cols());
    for (int i = 0; i < pattern.known.length - pattern.erased.length; i++) {
      source.copyRows(pattern.known[i] * rows, received, pattern.places[i] * rows, rows);
    }
    Matrix planes =
        arithmetic.zeros(pattern.erased.length * field.planes(), planeWidth(received.cols()));
    filler.times((from, to) -> knownPlanes(pattern, received, from, to), planes);
    Matrix filled = reshaped(planes, pattern.erased.length * rows, received.cols());
    for (int i = 0; i < pattern.erased.length; i++) {
      source.copyRows(pattern.erased[i] * rows, filled, i * rows, rows);
    }
    return source;
  }

  private Matrix knownPlanes(ErasurePattern pattern, Matrix received, int from, int to) {
    int rows = spec.symbolRows();
    Matrix part = arithmetic.zeros((to - from) * rows, received.cols());
    for (int i = from; i < to; i++) {
      part.copyRows((i - from) * rows, received, pattern.places[i] * rows, rows);
    }
    return toPlanes(part);
  }

  private Matrix toPlanes(Matrix symbols) {
    int planes = symbols.rows() / spec.symbolRows() * field.planes();
    return reshaped(symbols, planes, planeWidth(symbols.cols()));
  }

  private int planeWidth(int cols) {
    return Math.multiplyExact(spec.symbolRows() / field.planes(), cols);
  }

  private static Matrix reshaped(Matrix matrix, int rows, int cols) {
    return matrix.cols() == cols && matrix.rows() == rows ? matrix : matrix.reshape(rows, cols);
  }
}
