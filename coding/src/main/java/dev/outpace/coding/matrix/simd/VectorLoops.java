package dev.outpace.coding.matrix.simd;

import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.outpace.coding.matrix.Loops;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops at the machine's preferred vector width: a line is one vector, or a low and a
 * high one.
 *
 * <p>No vector is passed to or from a helper method. If the JIT compiler happens to compile such a
 * helper first, it may not inline it, and every vector then becomes an object on the heap.
 */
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

  /** Reads the panel in four places at once, which keeps more lines on their way from memory. */
  @Override
  public void sumLines(long[] panel, int[] offsets, long[] lines) {
    LongVector low = LongVector.zero(LONGS);
    LongVector high = LongVector.zero(LONGS);
    int quarter = offsets.length / 4;
    for (int i = 0; i < quarter; i++) {
      int a = offsets[i];
      int b = offsets[i + quarter];
      int c = offsets[i + 2 * quarter];
      int d = offsets[i + 3 * quarter];
      low =
          low.lanewise(XOR, fromArray(LONGS, panel, a))
              .lanewise(XOR, fromArray(LONGS, panel, b))
              .lanewise(XOR, fromArray(LONGS, panel, c))
              .lanewise(XOR, fromArray(LONGS, panel, d));
      if (LANES < LINE) {
        high =
            high.lanewise(XOR, fromArray(LONGS, panel, a + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, b + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, c + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, d + LANES));
      }
    }
    low.intoArray(lines, LONG_PAD);
    if (LANES < LINE) {
      high.intoArray(lines, LONG_PAD + LANES);
    }
    for (int i = 4 * quarter; i < offsets.length; i++) {
      for (int word = 0; word < LINE; word++) {
        lines[LONG_PAD + word] ^= panel[offsets[i] + word];
      }
    }
  }

  @Override
  public void scatter(long[] panel, long[] patterns, int shift, int bits, long[] buckets) {
    int mask = (1 << bits) - 1;
    for (int col = 0; col < patterns.length; col++) {
      int from = LONG_PAD + LINE * col;
      int to = LONG_PAD + LINE * ((int) (patterns[col] >>> shift) & mask);
      LongVector low = fromArray(LONGS, panel, from);
      low.lanewise(XOR, fromArray(LONGS, buckets, to)).intoArray(buckets, to);
      if (LANES < LINE) {
        LongVector high = fromArray(LONGS, panel, from + LANES);
        high.lanewise(XOR, fromArray(LONGS, buckets, to + LANES)).intoArray(buckets, to + LANES);
      }
    }
  }

  @Override
  public void scatterFourWays(long[] panel, long[] patterns, int shift, long[] buckets) {
    int mask = 0xff * LINE;
    for (int col = 0; col < patterns.length; col++) {
      // Each shift stops three bits short, which multiplies the byte by the line's length.
      int pattern = (int) (patterns[col] >>> shift);
      int a = LONG_PAD + ((pattern << 3) & mask);
      int b = LONG_PAD + BYTE_SET + ((pattern >>> 5) & mask);
      int c = LONG_PAD + 2 * BYTE_SET + ((pattern >>> 13) & mask);
      int d = LONG_PAD + 3 * BYTE_SET + ((pattern >>> 21) & mask);
      LongVector low = fromArray(LONGS, panel, LONG_PAD + LINE * col);
      low.lanewise(XOR, fromArray(LONGS, buckets, a)).intoArray(buckets, a);
      low.lanewise(XOR, fromArray(LONGS, buckets, b)).intoArray(buckets, b);
      low.lanewise(XOR, fromArray(LONGS, buckets, c)).intoArray(buckets, c);
      low.lanewise(XOR, fromArray(LONGS, buckets, d)).intoArray(buckets, d);
      if (LANES < LINE) {
        LongVector high = fromArray(LONGS, panel, LONG_PAD + LINE * col + LANES);
        high.lanewise(XOR, fromArray(LONGS, buckets, a + LANES)).intoArray(buckets, a + LANES);
        high.lanewise(XOR, fromArray(LONGS, buckets, b + LANES)).intoArray(buckets, b + LANES);
        high.lanewise(XOR, fromArray(LONGS, buckets, c + LANES)).intoArray(buckets, c + LANES);
        high.lanewise(XOR, fromArray(LONGS, buckets, d + LANES)).intoArray(buckets, d + LANES);
      }
    }
  }

  @Override
  public void fold(long[] buckets, int first, int half, long[] lines, int at) {
    LongVector low = LongVector.zero(LONGS);
    LongVector high = LongVector.zero(LONGS);
    for (int to = first; to < first + half; to += LINE) {
      LongVector part = fromArray(LONGS, buckets, to + half);
      low = low.lanewise(XOR, part);
      part.lanewise(XOR, fromArray(LONGS, buckets, to)).intoArray(buckets, to);
      if (LANES < LINE) {
        part = fromArray(LONGS, buckets, to + half + LANES);
        high = high.lanewise(XOR, part);
        part.lanewise(XOR, fromArray(LONGS, buckets, to + LANES)).intoArray(buckets, to + LANES);
      }
    }
    low.intoArray(lines, at);
    if (LANES < LINE) {
      high.intoArray(lines, at + LANES);
    }
  }

  @Override
  public int tileWidth(int wanted) {
    return PrimeTiles.width(wanted);
  }

  @Override
  public void tile(
      int[] panel, int from, int to, double[] x, int width, boolean cached, double[] sums) {
    PrimeTiles.multiply(panel, from, to, x, width, cached, sums);
  }
}
