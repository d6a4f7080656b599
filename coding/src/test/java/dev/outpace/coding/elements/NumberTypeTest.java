package dev.outpace.coding.elements;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberTypeTest {
  @ParameterizedTest
  @CsvSource({
    "FLOAT64, 000000000000f83f00000000000000c0, 1.5 -2",
    "FLOAT32, 0000c03f000000c0, 1.5 -2",
    "INT64, ffffffffffff1f00feffffffffffffff, 9007199254740991 -2",
    "INT32, ffffff7f00000080, 2147483647 -2147483648",
    "INT16, ff7f0080, 32767 -32768",
    "INT8, 7f80, 127 -128",
    "UINT8, 7f80, 127 128",
    "BIT, 8302, 1 1 0 0 0 0 0 1 0 1"
  })
  void readsRowAfterRow(NumberType type, String hex, String numbers) {
    double[] expected = parse(numbers);
    ByteBuffer twoRows = ByteBuffer.wrap(HexFormat.of().parseHex(hex + hex)).asReadOnlyBuffer();
    for (int row = 0; row < 2; row++) {
      double[] values = new double[expected.length];
      type.read(twoRows, values);
      assertThat(values).isEqualTo(expected);
    }
    assertThat(twoRows.remaining()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "FLOAT64, 000000000000f83f00000000000000c0, 1.5 -2",
    "INT64, ffffffffffff1f00feffffffffffffff, 9007199254740991 -2",
    "BIT, 8302, 1 1 0 0 0 0 0 1 0 1"
  })
  void writesRowAfterRow(NumberType type, String hex, String numbers) {
    double[] values = parse(numbers);
    ByteBuffer twoRows = ByteBuffer.allocate(2 * (int) type.rowBytes(values.length));
    type.write(values, twoRows);
    type.write(values, twoRows);
    assertThat(HexFormat.of().formatHex(twoRows.array())).isEqualTo(hex + hex);
  }

  private static double[] parse(String numbers) {
    return Stream.of(numbers.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
