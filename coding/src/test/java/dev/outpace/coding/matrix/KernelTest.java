package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.PrimeMatrix.MODULUS;
import static dev.outpace.coding.matrix.Schoolbook.build;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class KernelTest {
  private final SplittableRandom random = new SplittableRandom(2);

  static Stream<Named<Kernel>> kernels() {
    return Stream.of(Kernel.best(), Kernel.plain()).map(kernel -> Named.of(kernel.name(), kernel));
  }

  @Test
  void theSimdKernelIsUnderTest() {
    assertThat(Kernel.fallbackReason()).isEmpty();
    assertThat(Kernel.best().name()).startsWith("vector-");
  }

  @Test
  void aTinyShardOfResiduesLeavesTheSimdKernelUncompiled() {
    assertThat(Kernel.forShard(Arithmetic.PRIME, 40, 50)).isSameAs(Kernel.plain());
    assertThat(Kernel.forShard(Arithmetic.PRIME, 256, 384)).isSameAs(Kernel.best());
    assertThat(Kernel.forShard(Arithmetic.BINARY, 40, 50)).isSameAs(Kernel.best());
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void multipliesBits(Kernel kernel) {
    int[][] shapes = {
      {0, 5, 2},
      {1, 1, 1},
      {255, 70, 3},
      {256, 1, 1},
      {513, 1, 2},
      {1025, 129, 1},
      {600, 63, 0},
      {512, 7, 1},
      {300, 64, 5},
      {300, 127, 17},
      {300, 128, 33},
      {577, 257, 10},
      {300, 8200, 10},
      {257, 4100, 11},
      {700, 65, 63},
      {511, 1030, 65},
      {260, 131, 200},
      {256, 2050, 85},
      {256, 2049, 41},
      {257, 67, 1030}
    };
    for (int[] shape : shapes) {
      Arithmetic bits = Arithmetic.BINARY;
      check(
          kernel, bits.random(shape[0], shape[1], random), bits.random(shape[2], shape[1], random));
    }
    check(kernel, Arithmetic.BINARY.random(300, 9, random), Arithmetic.BINARY.zeros(1, 9));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void multipliesResiduesLargeAndSmall(Kernel kernel) {
    int[][] shapes = {{1, 1}, {7, 40}, {8, 1}, {17, 777}, {50, 129}, {16, 257}, {9, 4100}};
    for (int[] shape : shapes) {
      Matrix w = Arithmetic.PRIME.random(shape[0], shape[1], random);
      for (int users : new int[] {0, 1, 2, 5, 6, 7, 10, 11, 23}) {
        check(kernel, w, Arithmetic.PRIME.random(users, shape[1], random));
        check(
            kernel,
            w,
            build(
                Arithmetic.PRIME,
                users,
                shape[1],
                (i, j) -> Math.floorMod(random.nextInt(-30_000, 30_000), MODULUS)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void staysExactAtTheLargestMagnitudes(Kernel kernel) {
    int[] extremes = {
      65_535,
      65_536,
      65_537,
      MODULUS - 65_535,
      MODULUS - 1,
      MODULUS / 2,
      MODULUS / 2 + 1,
      0x3fff7fff
    };
    Matrix w = build(Arithmetic.PRIME, 16, 1001, (i, j) -> MODULUS - 1 - i);
    for (int extreme : extremes) {
      check(kernel, w, build(Arithmetic.PRIME, 1, 1001, (i, j) -> extreme));
    }
  }

  /** Some panels are narrow and some wide, and the larger vectors make the narrow ones widen. */
  @ParameterizedTest
  @MethodSource("kernels")
  void multipliesSmallEntriesAmongLargeOnes(Kernel kernel) {
    for (int cols : new int[] {1, 2, 3, 6, 261}) {
      Matrix w = signed(71, cols, (i, j) -> i == 20 ? 1 << 20 : random.nextInt(-3000, 3000));
      for (int users : new int[] {0, 1, 2, 3, 4, 10, 35, 70}) {
        for (int bound : new int[] {3000, 1 << 20, MODULUS / 2}) {
          check(kernel, w, signed(users, cols, (i, j) -> random.nextInt(-bound, bound)));
        }
      }
    }
  }

  /** With w and x in line, the product is ‖w‖ ‖x‖. These lie on both sides of each limit. */
  @ParameterizedTest
  @MethodSource("kernels")
  void staysExactWhereIntsRunOut(Kernel kernel) {
    for (int entry : new int[] {255, 32_767, 32_768}) {
      Matrix w = signed(16, 4, (i, j) -> i % 2 == 0 ? entry : -entry);
      int limit = MODULUS / 4 / entry;
      for (int value : new int[] {limit * 99 / 100, limit, limit + 1, 1 << 23, 1 << 29}) {
        check(kernel, w, signed(3, 4, (i, j) -> i == 1 ? -value : value));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void servesSeveralThreadsAndBatchesAtOnce(Arithmetic arithmetic) {
    Matrix w = arithmetic.random(1500, 90, random);
    Shard shard = load(Kernel.best(), w);
    Matrix[] x = {arithmetic.random(3, 90, random), arithmetic.random(12, 90, random)};
    Multiplication[] batches = {shard.begin(x[0]), shard.begin(x[1])};
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            task -> {
              int from = task / 2 * 15;
              assertThat(batches[task % 2].rows(from, from + 15))
                  .isEqualTo(Schoolbook.timesTransposed(x[task % 2], w.rowRange(from, from + 15)));
            });
  }

  @Test
  void refusesGapsAndUnfinishedShards() {
    Shard shard = Kernel.best().newShard(Arithmetic.BINARY, 600, 10);
    Matrix strip = Arithmetic.BINARY.zeros(100, 10);
    assertThatIllegalArgumentException().isThrownBy(() -> shard.put(1, strip));
    assertThatIllegalArgumentException().isThrownBy(() -> shard.put(0, strip.transpose()));
    assertThatIllegalStateException().isThrownBy(() -> shard.begin(strip));
  }

  private static Matrix signed(int rows, int cols, IntBinaryOperator entries) {
    return build(
        Arithmetic.PRIME, rows, cols, (i, j) -> Math.floorMod(entries.applyAsInt(i, j), MODULUS));
  }

  /** Small rows in line with shares that fill the field, so that the sums would pass 2^53. */
  @ParameterizedTest
  @MethodSource("kernels")
  void staysExactWhereDoublesRunOut(Kernel kernel) {
    for (int entry : new int[] {1, 8191, 32_767}) {
      Matrix w = signed(16, 1024, (i, j) -> (i % 2 == 0 ? 1 : -1) * (entry - j % 2));
      check(kernel, w, signed(3, 1024, (i, j) -> (i == 1 ? -1 : 1) * (MODULUS / 2 - j % 3)));
    }
  }

  private void check(Kernel kernel, Matrix w, Matrix x) {
    Shard shard = load(kernel, w);
    Multiplication multiplication = shard.begin(x);
    Matrix expected = Schoolbook.timesTransposed(x, w);
    assertThat(multiplication.rows(0, w.rows())).as("%s by %s", w, x).isEqualTo(expected);
    int from = random.nextInt(w.rows() + 1);
    int to = random.nextInt(from, w.rows() + 1);
    assertThat(multiplication.rows(from, to)).isEqualTo(expected.columnRange(from, to));
    int panel = shard.panelRows();
    assertThat(multiplication.rows(from, to, () -> false))
        .isEqualTo(expected.columnRange(from, Math.min(to, from - from % panel + panel)));
  }

  private Shard load(Kernel kernel, Matrix w) {
    Shard shard = kernel.newShard(w.arithmetic(), w.rows(), w.cols());
    for (int row = 0; row < w.rows(); ) {
      int end = Math.min(w.rows(), row + 1 + random.nextInt(1 + w.rows() / 3));
      shard.put(row, w.rowRange(row, end));
      row = end;
    }
    return shard;
  }
}
