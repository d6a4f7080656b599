package dev.outpace.coding.matrix.simd;

import static jdk.incubator.vector.VectorOperators.XOR;

import dev.outpace.coding.matrix.Loops;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The inner loops at the machine's preferred vector width, up to one line. */
public final class VectorLoops implements Loops {
  static final VectorShape SHAPE =
      VectorShape.forBitSize(Math.min(64 * LINE, LongVector.SPECIES_PREFERRED.vectorBitSize()));

  private static final VectorSpecies<Long> LONGS = SHAPE.withLanes(long.class);
  private static final int LANES = LONGS.length();

  /** Refuses narrow machines, where a JVM may emulate the conversions and fused multiply-adds. */
  public VectorLoops() {
    if (SHAPE.vectorBitSize() < 256) {
      throw new UnsupportedOperationException(
          "this processor's vectors have "
              + SHAPE.vectorBitSize()
              + " bits, and the SIMD kernel needs 256");
    }
  }

  @Override
  public String name() {
    return "vector-" + SHAPE.vectorBitSize();
  }

  @Override
  public void sumLines(long[] panel, int[] offsets, long[] lines) {
    for (int lane = 0; lane < LINE; lane += LANES) {
      LongVector sum = LongVector.zero(LONGS);
      for (int offset : offsets) {
        sum = sum.lanewise(XOR, LongVector.fromArray(LONGS, panel, offset + lane));
      }
      sum.intoArray(lines, LONG_PAD + lane);
    }
  }

  @Override
  public void scatter(long[] panel, long[] patterns, int shift, int bits, long[] buckets) {
    int mask = (1 << bits) - 1;
    for (int col = 0; col < patterns.length; col++) {
      int bucket = LONG_PAD + LINE * ((int) (patterns[col] >>> shift) & mask);
      for (int lane = 0; lane < LINE; lane += LANES) {
        add(
            LongVector.fromArray(LONGS, panel, LONG_PAD + LINE * col + lane),
            buckets,
            bucket + lane);
      }
    }
  }

  @Override
  public void scatterFourWays(long[] panel, long[] patterns, int shift, long[] buckets) {
    int mask = 0xff * LINE;
    for (int col = 0; col < patterns.length; col++) {
      // Each shift stops three bits short, which multiplies the byte by the line's length.
      int pattern = (int) (patterns[col] >>> shift);
      for (int lane = LONG_PAD; lane < LONG_PAD + LINE; lane += LANES) {
        LongVector line = LongVector.fromArray(LONGS, panel, LINE * col + lane);
        add(line, buckets, lane + ((pattern << 3) & mask));
        add(line, buckets, lane + BYTE_SET + ((pattern >>> 5) & mask));
        add(line, buckets, lane + 2 * BYTE_SET + ((pattern >>> 13) & mask));
        add(line, buckets, lane + 3 * BYTE_SET + ((pattern >>> 21) & mask));
      }
    }
  }

  @Override
  public void fold(long[] buckets, int first, int half, long[] lines, int at) {
    for (int lane = 0; lane < LINE; lane += LANES) {
      LongVector sum = LongVector.zero(LONGS);
      for (int lower = first + lane; lower < first + half; lower += LINE) {
        LongVector upper = LongVector.fromArray(LONGS, buckets, lower + half);
        sum = sum.lanewise(XOR, upper);
        add(upper, buckets, lower);
      }
      sum.intoArray(lines, at + lane);
    }
  }

  @Override
  public int tileWidth(int wanted) {
    return PrimeTiles.width(wanted);
  }

  @Override
  public void tile(int[] panel, int from, int to, double[] x, int width, double[] sums) {
    PrimeTiles.multiply(panel, from, to, x, width, sums);
  }

  private static void add(LongVector line, long[] target, int at) {
    line.lanewise(XOR, LongVector.fromArray(LONGS, target, at)).intoArray(target, at);
  }
}
