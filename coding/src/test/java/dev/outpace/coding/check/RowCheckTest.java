package dev.outpace.coding.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RowCheckTest {
  @ParameterizedTest
  @EnumSource(Arithmetic.class)
  void aSingleRowIsCheckedExactlyAndTakesOnlyItsOwnSize(Arithmetic arithmetic) {
    SplittableRandom random = new SplittableRandom(2);
    Matrix c = arithmetic.random(1, 640, random);
    Matrix x = arithmetic.random(1, 640, random);
    RowCheck check = new RowCheck(arithmetic, 1, () -> 0);
    check.add(c);
    check.endPrefix();
    Matrix product = x.timesTransposed(c);
    assertThat(check.accepts(x, product)).isTrue();
    product.set(0, 0, (product.get(0, 0) + 1) % arithmetic.order());
    assertThat(check.accepts(x, product)).isFalse();
    assertThat(RowCheck.bytes(arithmetic, 1, 640, 1)).isEqualTo(arithmetic.byteSize(1, 641));
  }

  @ParameterizedTest
  @EnumSource(Arithmetic.class)
  void acceptsEveryTruePrefixAndNoSingleWrongEntry(Arithmetic arithmetic) {
    SplittableRandom random = new SplittableRandom(1);
    Matrix c = arithmetic.random(130, 67, random);
    Matrix x = arithmetic.random(3, 67, random);
    RowCheck check = new RowCheck(arithmetic, c.rows(), random);
    check.add(c.rowRange(0, 65));
    check.endPrefix();
    check.add(c.rowRange(65, 130));
    check.endPrefix();
    assertThat(check.accepts(x, x.timesTransposed(c.rowRange(0, 64)))).isFalse();
    for (int prefix : new int[] {65, 130}) {
      Matrix products = x.timesTransposed(c.rowRange(0, prefix));
      assertThat(check.accepts(x, products)).isTrue();
      for (int entry = 0; entry < 3 * prefix; entry++) {
        Matrix wrong = products.rowRange(0, 3);
        wrong.set(entry % 3, entry / 3, (wrong.get(entry % 3, entry / 3) + 1) % arithmetic.order());
        assertThat(check.accepts(x, wrong)).isFalse();
      }
    }
  }
}
