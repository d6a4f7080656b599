package dev.outpace.coding.code.generator;

import dev.outpace.coding.code.inactivation.Adjacency;
import dev.outpace.coding.code.lt.LtGenerator;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Generator matrices of the shapes that users bring. */
public final class Generators {
  private Generators() {}

  /** An LT code's matrix, with entries of any size and sign if it is {@code weighted}. */
  public static Generator lt(int columns, int rows, boolean weighted) {
    Adjacency lists = neighbours(columns, rows, 7);
    Random random = new Random(1);
    Generator.Builder builder = Generator.builder(columns);
    for (int row = 0; row < rows; row++) {
      for (int at = lists.starts[row]; at < lists.starts[row + 1]; at++) {
        builder.add(lists.items[at], nonZero(weighted ? Generator.MAX_VALUE : 1, random));
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** Some unit rows, then rows of random entries: 0 and 1 for a bound of 2, else of both signs. */
  public static Generator dense(int columns, int rows, int systematic, int bound, Random random) {
    Generator.Builder builder = Generator.builder(columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        int entry = bound == 2 ? random.nextInt(2) : random.nextInt(1 - bound, bound);
        builder.add(column, row < systematic ? (row == column ? 1 : 0) : entry);
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** Rows of random degree within bounds, which may be empty or repeat each other. */
  static Generator sparse(int columns, int rows, int least, int most, int largest, Random random) {
    Generator.Builder builder = Generator.builder(columns);
    for (int row = 0; row < rows; row++) {
      random
          .ints(0, columns)
          .distinct()
          .limit(Math.min(columns, random.nextInt(least, most + 1)))
          .forEach(column -> builder.add(column, nonZero(largest, random)));
      builder.endRow();
    }
    return builder.build();
  }

  /** An LT code over the source and some parities, multiplied out: light, heavy and dense rows. */
  static Generator raptor(int columns, int rows, int largest, Random random) {
    Generator light =
        sparse(columns, columns / 20 + 1, columns / 10, columns / 10, largest, random);
    Generator heavy = sparse(columns, 4, columns / 2, columns / 2, largest, random);
    Adjacency lists = neighbours(columns + light.rows() + heavy.rows(), rows, random.nextLong());
    long order = largest == 1 ? 2 : Arithmetic.PRIME.order();
    Generator.Builder builder = Generator.builder(columns);
    for (int row = 0; row < rows; row++) {
      Map<Integer, Long> entries = new TreeMap<>();
      for (int at = lists.starts[row]; at < lists.starts[row + 1]; at++) {
        int parity = lists.items[at] - columns;
        if (parity < 0) {
          entries.merge(lists.items[at], 1L, Long::sum);
        } else if (parity < light.rows()) {
          addRow(entries, light, parity);
        } else {
          addRow(entries, heavy, parity - light.rows());
        }
      }
      entries.forEach((column, entry) -> builder.add(column, entry % order));
      builder.endRow();
    }
    return builder.build();
  }

  /** Some rows written out in full, by the public accessors alone. */
  static Matrix writtenOut(Generator generator, int[] rows, Arithmetic arithmetic) {
    Matrix matrix = arithmetic.zeros(rows.length, generator.columns());
    for (int i = 0; i < rows.length; i++) {
      for (int column = 0; column < generator.columns(); column++) {
        matrix.set(i, column, Math.floorMod(generator.get(rows[i], column), arithmetic.order()));
      }
    }
    return matrix;
  }

  private static void addRow(Map<Integer, Long> entries, Generator from, int row) {
    for (int at = from.starts[row]; at < from.starts[row + 1]; at++) {
      entries.merge(from.indices[at], (long) from.values[at], Long::sum);
    }
  }

  private static Adjacency neighbours(int columns, int rows, long seed) {
    int spike = Math.min(columns, (int) (2.2 * Math.sqrt(columns)));
    return LtGenerator.neighbours(new LtSpec(columns, Math.max(rows, columns), spike, 0.01, seed));
  }

  /** Always 1 if that is the largest. */
  private static int nonZero(int largest, Random random) {
    return largest == 1 ? 1 : (1 + random.nextInt(largest)) * (random.nextBoolean() ? 1 : -1);
  }
}
