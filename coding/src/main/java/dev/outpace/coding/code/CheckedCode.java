package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.RowSink;
import dev.outpace.coding.matrix.RowSource;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Checks the arguments of a code and of its plans, so that each construction can trust them. */
public abstract class CheckedCode implements Code {
  protected final CodeSpec spec;
  protected final Arithmetic arithmetic;

  protected CheckedCode(CodeSpec spec, Arithmetic arithmetic) {
    this.spec = spec;
    this.arithmetic = arithmetic;
  }

  /** Writes the rows of the symbols into {@code coded}, which is zero. */
  protected abstract void encodeInto(Matrix coded, Matrix source, int[] symbols);

  /** Gives the sink the rows of one or more symbols. This way suits any code, if not well. */
  protected void stream(RowSource source, int[] symbols, RowSink sink) {
    new Slicer(spec, spec.symbolRows())
        .encode(
            source,
            symbols.length,
            sink,
            (coded, slice, rows) -> encodeInto(coded, slice, symbols));
  }

  /**
   * Plans for at least as many distinct symbols as the code's dimension.
   *
   * @return null if they do not determine the source; else a plan that keeps no hold on the array
   */
  protected abstract @Nullable DecodingPlan planFor(int[] symbols);

  @Override
  public final Matrix encode(Matrix source, int[] symbols) {
    int rows = checkEncoding(source, symbols);
    Matrix coded = arithmetic.zeros(rows, source.cols());
    encodeInto(coded, source, symbols);
    return coded;
  }

  @Override
  public final void encode(RowSource source, int[] symbols, RowSink sink) {
    if (checkEncoding(source, symbols) > 0 && source.cols() > 0) {
      stream(source, symbols, sink);
    }
  }

  /** Returns the number of coded rows. */
  private int checkEncoding(RowSource source, int[] symbols) {
    checkRows(source, 0, spec.sourceSymbols() * spec.symbolRows());
    for (int symbol : symbols) {
      checkRange(symbol);
    }
    return Math.multiplyExact(symbols.length, spec.symbolRows());
  }

  @Override
  public final Optional<DecodingPlan> plan(int[] symbols) {
    checkDistinct(symbols);
    return Optional.ofNullable(symbols.length < spec.sourceSymbols() ? null : planFor(symbols));
  }

  protected final void checkDistinct(int[] symbols) {
    boolean[] seen = new boolean[spec.symbols()];
    for (int symbol : symbols) {
      checkRange(symbol);
      if (seen[symbol]) {
        throw new IllegalArgumentException("symbol " + symbol + " is given twice");
      }
      seen[symbol] = true;
    }
  }

  /** A plan that runs {@code decoder} on the rows of {@code symbolCount} symbols. */
  protected final DecodingPlan planOf(
      String algorithm,
      int symbolCount,
      UnaryOperator<Matrix> decoder,
      long planOperations,
      long columnOperations) {
    UnaryOperator<Matrix> transposed = received -> decoder.apply(received.transpose()).transpose();
    return planOf(
        () -> algorithm, symbolCount, decoder, transposed, planOperations, columnOperations);
  }

  /**
   * The same, for a code that has a quicker way than to transpose twice, or that learns its
   * algorithm as it runs.
   */
  protected final DecodingPlan planOf(
      Supplier<String> algorithm,
      int symbolCount,
      UnaryOperator<Matrix> decoder,
      UnaryOperator<Matrix> transposed,
      long planOperations,
      long columnOperations) {
    int rows = symbolCount * spec.symbolRows();
    return new DecodingPlan() {
      @Override
      public Matrix applyTransposed(Matrix received) {
        if (received.arithmetic() != arithmetic || received.cols() != rows) {
          throw new IllegalArgumentException(
              spec + " takes " + rows + " products here, not " + received);
        }
        return transposed.apply(received);
      }

      @Override
      public Matrix apply(Matrix received) {
        checkRows(received, rows, rows);
        return decoder.apply(received);
      }

      @Override
      public String algorithm() {
        return algorithm.get();
      }

      @Override
      public long planOperations() {
        return planOperations;
      }

      @Override
      public long columnOperations() {
        return columnOperations;
      }
    };
  }

  private void checkRange(int symbol) {
    if (symbol < 0 || symbol >= spec.symbols()) {
      throw new IllegalArgumentException(spec + " has no symbol " + symbol);
    }
  }

  private void checkRows(RowSource matrix, int least, int most) {
    if (matrix.arithmetic() != arithmetic || matrix.rows() < least || matrix.rows() > most) {
      throw new IllegalArgumentException(
          "%s takes %d to %d %s rows here, not %d %s rows"
              .formatted(spec, least, most, arithmetic, matrix.rows(), matrix.arithmetic()));
    }
  }
}
