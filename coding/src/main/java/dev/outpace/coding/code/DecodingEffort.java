package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;

/**
 * What one decoding takes on one core, roughly and on the high side. The roles choose threads and
 * size batches by it. The latency model uses {@link DecodingCost} instead.
 *
 * @param planNanos the time of {@link Code#plan}, and so of a rank test
 * @param applyNanos the time of {@link DecodingPlan#applyTransposed}
 * @param bytes the most heap that the two hold at once, the answer included and the products not
 */
public record DecodingEffort(long planNanos, long applyNanos, long bytes) {
  /** Copying the products in, and the answer out, each with a transposition. */
  public static DecodingEffort ofCopying(
      CodeSpec code, Arithmetic arithmetic, int received, int vectors) {
    long rows = ((long) received + 2L * code.sourceSymbols()) * code.symbolRows();
    long rowBytes = rowBytes(arithmetic, vectors);
    return new DecodingEffort(
        10L * received, rows * (10 + rowBytes / 2), rows * rowBytes + 8L * code.symbols());
  }

  /** A row of this many entries in memory, where bits fill whole words. */
  public static long rowBytes(Arithmetic arithmetic, long entries) {
    return arithmetic == Arithmetic.BINARY ? (entries + 63) / 64 * 8 : entries * 4;
  }

  public DecodingEffort plus(double morePlanNanos, double moreApplyNanos, double moreBytes) {
    return new DecodingEffort(
        (long) (planNanos + morePlanNanos),
        (long) (applyNanos + moreApplyNanos),
        (long) (bytes + moreBytes));
  }

  public long nanos() {
    return planNanos + applyNanos;
  }
}
