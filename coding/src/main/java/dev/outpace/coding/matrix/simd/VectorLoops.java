package dev.outpace.coding.matrix.simd;

import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.XOR;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.outpace.coding.matrix.Loops;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops at the machine's preferred vector width: a line is one, two or four vectors.
 * Every operation here and in the tiles is one that Java 17 compiles for ARM's NEON too.
 *
 * <p>No vector is passed to or from a helper method. If the JIT compiler happens to compile such a
 * helper first, it may not inline it, and every vector then becomes an object on the heap.
 */
public final class VectorLoops implements Loops {
  static final VectorShape SHAPE =
      VectorShape.forBitSize(Math.min(64 * LINE, LongVector.SPECIES_PREFERRED.vectorBitSize()));

  private static final VectorSpecies<Long> LONGS = SHAPE.withLanes(long.class);
  private static final int LANES = LONGS.length();

  /** The words of a line that a low and a high vector cover. */
  private static final int PAIR = 2 * LANES;

  /** Where the last vector of a line starts. */
  private static final int LAST = LINE - LANES;

  /** Refuses machines on which the JVM would emulate vectors or fused multiply-adds. */
  public VectorLoops() {
    if (SHAPE.vectorBitSize() < 128) {
      throw new UnsupportedOperationException(
          "this processor's vectors have "
              + SHAPE.vectorBitSize()
              + " bits, and the SIMD kernel needs 128");
    }
    if (SHAPE.vectorBitSize() == 128 && !hasFusedMultiplyAdd()) {
      throw new UnsupportedOperationException("this processor has no fused multiply-add");
    }
  }

  /** Every 64-bit ARM has it, and so has every x86 with wider vectors. */
  private static boolean hasFusedMultiplyAdd() {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
  }

  @Override
  public String name() {
    return "vector-" + SHAPE.vectorBitSize();
  }

  @Override
  public void sumLines(long[] panel, int[] offsets, long[] lines) {
    sumQuarters(panel, offsets, lines);
    for (int i = offsets.length / 4 * 4; i < offsets.length; i++) {
      for (int word = 0; word < LINE; word++) {
        lines[LONG_PAD + word] ^= panel[offsets[i] + word];
      }
    }
  }

  /** Reads the panel in four places at once, which keeps more lines on their way from memory. */
  private static void sumQuarters(long[] panel, int[] offsets, long[] lines) {
    LongVector first = LongVector.zero(LONGS);
    LongVector second = first;
    LongVector third = first;
    LongVector fourth = first;
    int quarter = offsets.length / 4;
    for (int i = 0; i < quarter; i++) {
      int a = offsets[i];
      int b = offsets[i + quarter];
      int c = offsets[i + 2 * quarter];
      int d = offsets[i + 3 * quarter];
      first =
          first
              .lanewise(XOR, fromArray(LONGS, panel, a))
              .lanewise(XOR, fromArray(LONGS, panel, b))
              .lanewise(XOR, fromArray(LONGS, panel, c))
              .lanewise(XOR, fromArray(LONGS, panel, d));
      if (LANES < LINE) {
        second =
            second
                .lanewise(XOR, fromArray(LONGS, panel, a + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, b + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, c + LANES))
                .lanewise(XOR, fromArray(LONGS, panel, d + LANES));
      }
      if (PAIR < LINE) {
        third =
            third
                .lanewise(XOR, fromArray(LONGS, panel, a + PAIR))
                .lanewise(XOR, fromArray(LONGS, panel, b + PAIR))
                .lanewise(XOR, fromArray(LONGS, panel, c + PAIR))
                .lanewise(XOR, fromArray(LONGS, panel, d + PAIR));
        fourth =
            fourth
                .lanewise(XOR, fromArray(LONGS, panel, a + LAST))
                .lanewise(XOR, fromArray(LONGS, panel, b + LAST))
                .lanewise(XOR, fromArray(LONGS, panel, c + LAST))
                .lanewise(XOR, fromArray(LONGS, panel, d + LAST));
      }
    }
    first.intoArray(lines, LONG_PAD);
    if (LANES < LINE) {
      second.intoArray(lines, LONG_PAD + LANES);
    }
    if (PAIR < LINE) {
      third.intoArray(lines, LONG_PAD + PAIR);
      fourth.intoArray(lines, LONG_PAD + LAST);
    }
  }

  @Override
  public void scatter(long[] panel, long[] patterns, int shift, int bits, long[] buckets) {
    int mask = (1 << bits) - 1;
    for (int col = 0; col < patterns.length; col++) {
      int from = LONG_PAD + LINE * col;
      int to = LONG_PAD + LINE * ((int) (patterns[col] >>> shift) & mask);
      LongVector part = fromArray(LONGS, panel, from);
      part.lanewise(XOR, fromArray(LONGS, buckets, to)).intoArray(buckets, to);
      if (LANES < LINE) {
        part = fromArray(LONGS, panel, from + LANES);
        part.lanewise(XOR, fromArray(LONGS, buckets, to + LANES)).intoArray(buckets, to + LANES);
      }
      if (PAIR < LINE) {
        part = fromArray(LONGS, panel, from + PAIR);
        part.lanewise(XOR, fromArray(LONGS, buckets, to + PAIR)).intoArray(buckets, to + PAIR);
        part = fromArray(LONGS, panel, from + LAST);
        part.lanewise(XOR, fromArray(LONGS, buckets, to + LAST)).intoArray(buckets, to + LAST);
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
      LongVector part = fromArray(LONGS, panel, LONG_PAD + LINE * col);
      part.lanewise(XOR, fromArray(LONGS, buckets, a)).intoArray(buckets, a);
      part.lanewise(XOR, fromArray(LONGS, buckets, b)).intoArray(buckets, b);
      part.lanewise(XOR, fromArray(LONGS, buckets, c)).intoArray(buckets, c);
      part.lanewise(XOR, fromArray(LONGS, buckets, d)).intoArray(buckets, d);
      if (LANES < LINE) {
        part = fromArray(LONGS, panel, LONG_PAD + LINE * col + LANES);
        part.lanewise(XOR, fromArray(LONGS, buckets, a + LANES)).intoArray(buckets, a + LANES);
        part.lanewise(XOR, fromArray(LONGS, buckets, b + LANES)).intoArray(buckets, b + LANES);
        part.lanewise(XOR, fromArray(LONGS, buckets, c + LANES)).intoArray(buckets, c + LANES);
        part.lanewise(XOR, fromArray(LONGS, buckets, d + LANES)).intoArray(buckets, d + LANES);
      }
      if (PAIR < LINE) {
        part = fromArray(LONGS, panel, LONG_PAD + LINE * col + PAIR);
        part.lanewise(XOR, fromArray(LONGS, buckets, a + PAIR)).intoArray(buckets, a + PAIR);
        part.lanewise(XOR, fromArray(LONGS, buckets, b + PAIR)).intoArray(buckets, b + PAIR);
        part.lanewise(XOR, fromArray(LONGS, buckets, c + PAIR)).intoArray(buckets, c + PAIR);
        part.lanewise(XOR, fromArray(LONGS, buckets, d + PAIR)).intoArray(buckets, d + PAIR);
        part = fromArray(LONGS, panel, LONG_PAD + LINE * col + LAST);
        part.lanewise(XOR, fromArray(LONGS, buckets, a + LAST)).intoArray(buckets, a + LAST);
        part.lanewise(XOR, fromArray(LONGS, buckets, b + LAST)).intoArray(buckets, b + LAST);
        part.lanewise(XOR, fromArray(LONGS, buckets, c + LAST)).intoArray(buckets, c + LAST);
        part.lanewise(XOR, fromArray(LONGS, buckets, d + LAST)).intoArray(buckets, d + LAST);
      }
    }
  }

  @Override
  public void fold(long[] buckets, int first, int half, long[] lines, int at) {
    for (int word = 0; word < LINE; word += PAIR) {
      foldPair(buckets, first + word, half, lines, at + word);
    }
  }

  private static void foldPair(long[] buckets, int first, int half, long[] lines, int at) {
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
    return WideTiles.width(wanted);
  }

  @Override
  public void tile(
      int[] panel,
      int[] next,
      int from,
      int to,
      double[] x,
      int width,
      boolean cached,
      double[] sums) {
    WideTiles.multiply(panel, next, from, to, x, width, cached, sums);
  }

  @Override
  public void narrowTiles(int[] panel, int[] next, int[][] groups, int[] sums) {
    NarrowTiles.multiply(panel, next, groups, sums);
  }

  @Override
  public void widen(int[] narrow, int offset, int[] wide) {
    NarrowTiles.widen(narrow, offset, wide);
  }
}
