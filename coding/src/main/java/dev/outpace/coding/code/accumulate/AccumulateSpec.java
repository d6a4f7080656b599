package dev.outpace.coding.code.accumulate;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.code.inactivation.PeelingGraph;
import dev.outpace.coding.code.inactivation.Workload;
import dev.outpace.coding.matrix.Arithmetic;

/**
 * A systematic repeat-accumulate code over GF(p). The rows of W are listed {@link #REPEATS} times,
 * each time in another order, and a parity row is the sum of one list up to some place.
 *
 * <p>It is rateless: a parity row does not depend on how many there are, and any large enough set
 * of them restores the missing rows. Unlike an LT code, it needs no overhead for rows that arrived.
 */
public record AccumulateSpec(int sourceSymbols, int symbols, long seed) implements CodeSpec {
  public static final String KIND = "repeat-accumulate";

  /** Peeling restores m missing rows from this many percent more than m parity rows ... */
  public static final int OVERHEAD_PERCENT = 40;

  /** ... and these further ones, which make it rare that two missing rows cannot be told apart. */
  public static final int MARGIN = 512;

  /** The most symbols for each source symbol. Beyond that, parity rows would repeat. */
  public static final int MOST_EXPANSION = 3;

  static final int REPEATS = 4;

  /** A set of symbols that leaves more unknowns after peeling is not decoded. */
  static final int MOST_INACTIVE = 500;

  public AccumulateSpec {
    CodeSpec.checkLength(
        sourceSymbols, symbols, (int) Math.min(MAX_ROWS, (long) MOST_EXPANSION * sourceSymbols));
  }

  public static AccumulateSpec read(Part part) {
    return new AccumulateSpec(
        part.intValue("source-symbols"), part.intValue("symbols"), part.longValue("seed"));
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("source-symbols", sourceSymbols)
        .withInteger("symbols", symbols)
        .withInteger("seed", seed);
  }

  @Override
  public int symbolRows() {
    return 1;
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    if (arithmetic != Arithmetic.PRIME) {
      throw new BadInputException(
          "A repeat-accumulate code does not work over GF(2); use the field int or real.");
    }
    return new AccumulateCode(this);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return new DecodingCost() {
      @Override
      public Style style() {
        return Style.SPARSE;
      }

      @Override
      public Operations counted(Received given) {
        int missing = given.erasedSource();
        double terms = missing == 0 ? 0 : (double) REPEATS * (sourceSymbols + missing);
        return new Operations(terms, terms);
      }

      /** A term of a list is far quicker than one of a graph, and rows must be put in order. */
      @Override
      public Operations built(Received given) {
        int missing = given.erasedSource();
        double lists = missing == 0 ? 0 : sourceSymbols;
        return new Operations(
            sourceSymbols / 2.0 + lists + 6.0 * REPEATS * missing,
            (sourceSymbols + 2 * lists) / 4 + (double) REPEATS * missing);
      }
    };
  }

  /** As many rows may be missing as there are parity rows. */
  @Override
  public DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    int parity = symbols - sourceSymbols;
    int missing = Math.min(sourceSymbols, parity);
    long terms = (long) REPEATS * missing;
    double listed = (double) REPEATS * sourceSymbols;
    long rowBytes = DecodingEffort.rowBytes(arithmetic, vectors);
    // The heap must do for the hardest set, but the time is that of one which the rule accepts.
    double eliminationBytes = 40.0 * MOST_INACTIVE * MOST_INACTIVE + 256.0 * missing;
    return new Workload(true, false, 0, terms, 0)
        .effort(this, arithmetic, received, vectors)
        .plus(
            listed,
            listed * vectors,
            (double) PeelingGraph.bytes(parity, missing, terms)
                + (double) (parity * rowBytes)
                + Math.min(eliminationBytes, 40.0 * missing * missing));
  }

  @Override
  public long tableBytes() {
    return 4L * REPEATS * sourceSymbols + 24L * (symbols - sourceSymbols);
  }

  @Override
  public boolean systematic() {
    return true;
  }

  @Override
  public boolean mds() {
    return false;
  }

  /** With {@link #OVERHEAD_PERCENT} and {@link #MARGIN}, a failure is too rare to model. */
  @Override
  public boolean decodesAtTheStop() {
    return true;
  }
}
