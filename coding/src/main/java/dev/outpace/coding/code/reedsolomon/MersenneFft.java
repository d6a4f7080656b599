package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.PrimeMatrix;

/**
 * Cyclic convolution modulo p = 2^31 - 1. GF(p) has no roots of unity of order 4, but its complex
 * numbers have them up to order p + 1 = 2^31, so the transform works on those.
 *
 * <p>The data holds {@code width} numbers for each point: real and imaginary parts in turn. They
 * are only partly reduced, and stay below p + 16.
 */
final class MersenneFft {
  private static final long P = PrimeMatrix.MODULUS;

  /** The point 2 + 1268011823i of the unit circle has order 2^31. */
  private static final long[] GENERATOR = {2, 1_268_011_823};

  /** The roots of unity in bit-reversed order: one for each block of a stage. */
  private final long[] roots;

  /** Serves every power of two from 2 up to {@code size}. */
  MersenneFft(int size) {
    roots = new long[size];
    roots[0] = 1;
    for (int filled = 1; filled < size / 2; filled *= 2) {
      long[] root = GENERATOR.clone();
      for (long order = P + 1; order > 4L * filled; order /= 2) {
        multiply(root, 0, 2, root[0], root[1]);
        reduce(root);
      }
      System.arraycopy(roots, 0, roots, 2 * filled, 2 * filled);
      multiply(roots, 2 * filled, 2 * filled, root[0], root[1]);
    }
    reduce(roots);
  }

  /** A sequence of residues as complex numbers, padded with zeros to a cycle of {@code size}. */
  static long[] complex(int[] sequence, int size) {
    long[] data = new long[2 * size];
    for (int i = 0; i < sequence.length; i++) {
      data[2 * i] = sequence[i];
    }
    return data;
  }

  /** What {@link #convolve} takes for a sequence. It includes the inverse transform's 1 / size. */
  long[] spectrum(int[] sequence, int size) {
    long[] data = complex(sequence, size);
    transform(data, 2);
    // 2^31 is 1 modulo p, so 1 / 2^t is 2^(31 - t).
    multiply(data, 0, data.length, (P + 1) / size, 0);
    reduce(data);
    return data;
  }

  void convolve(long[] data, int width, long[] spectrum) {
    transform(data, width);
    multiply(data, width, spectrum);
    transformBack(data, width);
  }

  void transform(long[] data, int width) {
    forward(data, 0, data.length / 2, 0, width);
  }

  void transformBack(long[] data, int width) {
    backward(data, 0, data.length / 2, 0, width);
  }

  /** Multiplies transformed data by a spectrum, point by point. */
  static void multiply(long[] data, int width, long[] spectrum) {
    for (int point = 0; point < spectrum.length / 2; point++) {
      multiply(data, point * width, width, spectrum[2 * point], spectrum[2 * point + 1]);
    }
  }

  static void add(long[] sums, long[] terms) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = fold(sums[i] + terms[i]);
    }
  }

  private void forward(long[] data, int from, int half, int block, int width) {
    split(data, from, half, roots[2 * block], roots[2 * block + 1]);
    if (half > width) {
      forward(data, from, half / 2, 2 * block, width);
      forward(data, from + half, half / 2, 2 * block + 1, width);
    }
  }

  private void backward(long[] data, int from, int half, int block, int width) {
    if (half > width) {
      backward(data, from, half / 2, 2 * block, width);
      backward(data, from + half, half / 2, 2 * block + 1, width);
    }
    // The inverse of a point of the unit circle is its conjugate.
    join(data, from, half, roots[2 * block], P - roots[2 * block + 1]);
  }

  private static void split(long[] data, int from, int half, long re, long im) {
    for (int low = from; low < from + half; low += 2) {
      long a = data[low];
      long b = data[low + 1];
      long c = data[low + half];
      long d = data[low + half + 1];
      long real = fold(c * re + d * (P - im));
      long imaginary = fold(c * im + d * re);
      data[low] = fold(a + real);
      data[low + 1] = fold(b + imaginary);
      data[low + half] = fold(a + 4 * P - real);
      data[low + half + 1] = fold(b + 4 * P - imaginary);
    }
  }

  private static void join(long[] data, int from, int half, long re, long im) {
    for (int low = from; low < from + half; low += 2) {
      long a = data[low];
      long b = data[low + 1];
      long c = data[low + half];
      long d = data[low + half + 1];
      long real = fold(a + 2 * P - c);
      long imaginary = fold(b + 2 * P - d);
      data[low] = fold(a + c);
      data[low + 1] = fold(b + d);
      data[low + half] = fold(fold(real * re + imaginary * (P - im)));
      data[low + half + 1] = fold(fold(real * im + imaginary * re));
    }
  }

  private static void multiply(long[] data, int from, int count, long re, long im) {
    for (int at = from; at < from + count; at += 2) {
      long a = data[at];
      long b = data[at + 1];
      data[at] = fold(fold(a * re + b * (P - im)));
      data[at + 1] = fold(fold(a * im + b * re));
    }
  }

  /** Shortens an unsigned number by 31 bits and keeps its residue. */
  private static long fold(long value) {
    return (value & P) + (value >>> 31);
  }

  private static void reduce(long[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = PrimeField.reduce(values[i]);
    }
  }
}
