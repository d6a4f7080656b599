package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.PrimeMatrix.MODULUS;
import static dev.outpace.coding.matrix.Schoolbook.build;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MatrixTest {
  private static final int[] SIZES = {0, 1, 2, 3, 10, 17, 33, 63, 64, 65, 128, 191, 300};

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @EnumSource
  void transposes(Arithmetic arithmetic) {
    forEachShape(arithmetic, m -> assertThat(m.transpose()).isEqualTo(Schoolbook.transpose(m)));
  }

  @ParameterizedTest
  @EnumSource
  void reshapesAndSurvivesBytes(Arithmetic arithmetic) {
    forEachShape(
        arithmetic,
        m -> {
          int height = m.rows();
          int width = m.cols();
          assertThat(m.reshape(/* newRows= */ width, /* newCols= */ height))
              .isEqualTo(
                  build(
                      arithmetic,
                      width,
                      height,
                      (i, j) -> m.get((i * height + j) / width, (i * height + j) % width)));
          byte[] bytes = m.toBytes();
          ByteBuffer offset =
              ByteBuffer.allocate(bytes.length + 3).position(3).put(bytes).position(3);
          assertThat(arithmetic.fromBytes(height, width, offset)).isEqualTo(m);
          assertThat(offset.position()).isEqualTo(3);
          List<ByteBuffer> pieces = new ArrayList<>();
          for (int at = 0, size; at < bytes.length; at += size) {
            size = Math.min(bytes.length - at, random.nextInt(12));
            pieces.add(ByteBuffer.wrap(bytes, at, size));
          }
          assertThat(arithmetic.fromBytes(height, width, pieces)).isEqualTo(m);
        });
  }

  @Test
  void keepsTheStoredByteLayout() {
    Matrix bits = build(Arithmetic.BINARY, 3, 3, (i, j) -> i == j ? 1 : 0);
    assertThat(bits.toBytes()).containsExactly(0x11, 0x01);
    assertThat(Arithmetic.BINARY.fromBytes(3, 3, ByteBuffer.wrap(new byte[] {0x11, -1})))
        .isEqualTo(bits);
    assertThat(build(Arithmetic.PRIME, 2, 1, (i, j) -> 0x0102 + i).toBytes())
        .containsExactly(2, 1, 0, 0, 3, 1, 0, 0);
  }

  @ParameterizedTest
  @EnumSource
  void copiesColumnsAtAnyOffset(Arithmetic arithmetic) {
    Matrix source = arithmetic.random(3, 320, random);
    for (int trial = 0; trial < 2000; trial++) {
      Matrix target = arithmetic.random(3, 256, random);
      int count = random.nextInt(257);
      int from = random.nextInt(321 - count);
      int to = random.nextInt(257 - count);
      Matrix expected =
          build(
              arithmetic,
              3,
              256,
              (i, j) ->
                  j >= to && j < to + count ? source.get(i, j - to + from) : target.get(i, j));
      target.copyColumns(to, source, from, count);
      assertThat(target).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @EnumSource
  void addsAndSubtracts(Arithmetic arithmetic) {
    checkSums(arithmetic, 131);
    checkSums(arithmetic, 2100);
  }

  private void checkSums(Arithmetic arithmetic, int cols) {
    int order = arithmetic.order();
    int[] edges = {0, 1, order - 1, order / 2};
    Matrix a = build(arithmetic, 2, cols, (i, j) -> j < 16 ? edges[j % 4] : random.nextInt(order));
    Matrix b = build(arithmetic, 2, cols, (i, j) -> j < 16 ? edges[j / 4] : random.nextInt(order));
    Matrix sum = a.rowRange(0, 2);
    sum.add(b);
    assertThat(sum)
        .isEqualTo(
            build(
                arithmetic,
                2,
                cols,
                (i, j) -> Math.floorMod((long) a.get(i, j) + b.get(i, j), order)));
    Matrix mixed = a.rowRange(0, 2);
    mixed.addRow(0, b, 1);
    mixed.subtractRow(1, b, 0);
    assertThat(mixed)
        .isEqualTo(
            build(
                arithmetic,
                2,
                cols,
                (i, j) -> Math.floorMod(a.get(i, j) + (1L - 2L * i) * b.get(1 - i, j), order)));
  }

  @ParameterizedTest
  @EnumSource
  void multiplies(Arithmetic arithmetic) {
    int[][] shapes = {
      {1, 1, 1},
      {0, 5, 40},
      {3, 0, 40},
      {3, 5, 0},
      {10, 1001, 47},
      {7, 33, 1100},
      {257, 101, 330},
      {5, 513, 65},
      {300, 7, 3}
    };
    for (int[] shape : shapes) {
      Matrix left = arithmetic.random(shape[0], shape[1], random);
      Matrix right = arithmetic.random(shape[2], shape[1], random);
      Matrix expected = Schoolbook.timesTransposed(left, right);
      assertThat(left.timesTransposed(right)).isEqualTo(expected);
      assertThat(left.times(Schoolbook.transpose(right))).isEqualTo(expected);
    }
  }

  @Test
  void staysExactAtTheLargestMagnitudes() {
    int[] extremes = {MODULUS - 1, MODULUS / 2, MODULUS / 2 + 1, 0x3fff7fff, 0x3fff8001};
    Matrix left = build(Arithmetic.PRIME, 5, 1027, (i, j) -> extremes[i]);
    Matrix right = build(Arithmetic.PRIME, 40, 1027, (i, j) -> extremes[i % 5]);
    Matrix expected = Schoolbook.timesTransposed(left, right);
    assertThat(left.timesTransposed(right)).isEqualTo(expected);
    assertThat(left.times(right.transpose())).isEqualTo(expected);
  }

  @Test
  void reducesEveryLong() {
    long[] anchors = {
      0,
      MODULUS,
      -MODULUS,
      1L << 31,
      1L << 62,
      -(1L << 62),
      Long.MIN_VALUE,
      (long) MODULUS * MODULUS
    };
    for (long anchor : anchors) {
      for (int step = -5; step <= 5; step++) {
        assertThat(PrimeMatrix.residue(anchor + step))
            .isEqualTo(Math.floorMod(anchor + step, MODULUS));
      }
    }
    assertThat(PrimeMatrix.signed(MODULUS / 2)).isEqualTo(MODULUS / 2);
    assertThat(PrimeMatrix.signed(MODULUS / 2 + 1)).isEqualTo(-(MODULUS / 2));
  }

  @Test
  void refusesShapesThatDoNotFit() {
    Matrix matrix = Arithmetic.BINARY.zeros(2, 3);
    assertThatIllegalArgumentException().isThrownBy(() -> matrix.times(matrix));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> matrix.timesTransposed(matrix.transpose()));
    assertThatIllegalArgumentException().isThrownBy(() -> matrix.reshape(1, 7));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Arithmetic.PRIME.fromBytes(1, 1, ByteBuffer.wrap(new byte[] {-1, -1, -1, 127})));
  }

  private void forEachShape(Arithmetic arithmetic, Consumer<Matrix> check) {
    for (int rows : SIZES) {
      for (int cols : SIZES) {
        check.accept(arithmetic.random(rows, cols, random));
      }
    }
  }
}
