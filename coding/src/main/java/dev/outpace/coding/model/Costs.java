package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Arrays;

/**
 * What the kernel, the decoders and the transport cost as built, on one thread, in one arithmetic.
 *
 * @param messageNanos the processor time of one message of products, at both ends together
 * @param multiplyNanos the kernel's time for one entry of W and one vector
 */
public record Costs(
    Decoder lt, Decoder reedSolomon, Decoder blocks, double messageNanos, double multiplyNanos) {
  private static final Costs BINARY =
      new Costs(
          new Decoder(5, 4, 0.1),
          new Decoder(5, 1.5, 1.2),
          new Decoder(5, 1.4, 0.02),
          250_000,
          0.0005);
  private static final Costs PRIME =
      new Costs(
          new Decoder(5, 2, 5),
          new Decoder(2.5, 0.2, 0.8),
          new Decoder(6, 0.02, 0.13),
          250_000,
          0.05);

  public Costs {
    Hardware.require("The cost of a message in ns", messageNanos, 0, 1e9);
    Hardware.require("The cost of a multiplication in ns", multiplyNanos, 1e-9, 1e9);
  }

  /** Round figures for a current server core, for use until a machine is calibrated. */
  public static Costs defaults(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.BINARY ? BINARY : PRIME;
  }

  Decoder of(DecodingCost.Style style) {
    return switch (style) {
      case SPARSE -> lt;
      case LONG -> reedSolomon;
      case BLOCKS -> blocks;
    };
  }

  record Sample(int symbols, int erasedSource) implements DecodingCost.Received {}

  /**
   * The cost of one decoder for each field operation that it counts.
   *
   * @param planNanos for an operation on the erasure pattern
   * @param passNanos for an operation on the products, however many columns they have
   * @param columnNanos what each column adds to that
   */
  public record Decoder(double planNanos, double passNanos, double columnNanos) {
    public Decoder {
      for (double nanos : new double[] {planNanos, passNanos, columnNanos}) {
        Hardware.require("The cost of a decoding operation in ns", nanos, 0, 1e9);
      }
    }

    /**
     * The costs that explain three timings of one erasure pattern.
     *
     * @param symbols the symbols that were decoded; for Reed-Solomon, not all of the source
     * @param planNanos the time of {@code Code.plan}
     * @param oneColumnNanos the time of {@code DecodingPlan.apply} on one column
     * @param columns more than 1
     * @param allColumnsNanos the time of {@code DecodingPlan.apply} on that many columns
     */
    public static Decoder fit(
        CodeSpec code,
        Arithmetic arithmetic,
        int[] symbols,
        double planNanos,
        double oneColumnNanos,
        int columns,
        double allColumnsNanos) {
      int source = code.sourceSymbols();
      int erased = source - (int) Arrays.stream(symbols).filter(s -> s < source).count();
      Operations counted =
          code.cost(arithmetic, symbols.length).built(new Sample(symbols.length, erased));
      double perColumn = Math.max(0, allColumnsNanos - oneColumnNanos) / (columns - 1);
      return new Decoder(
          planNanos / Math.max(1, counted.plan()),
          Math.max(0, oneColumnNanos - perColumn) / counted.column(),
          perColumn / counted.column());
    }

    double nanos(Operations operations, int columns) {
      return operations.plan() * planNanos
          + operations.column() * (passNanos + columns * columnNanos);
    }
  }
}
