package dev.outpace.client.files.dense;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.Samples;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseArrayTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 100, 4000, 1 << 20})
  void fortranOrderGivesTheSameRowsWhateverTheBand(int bandBytes) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(301 * 7 * 4);
    IntStream.range(0, 301 * 7).forEach(data::putInt);
    Input input = Samples.input(data.array(), ReadOptions.AUTO);
    List<Integer> seen = new ArrayList<>();
    new DenseArray(
            input, 0, new Shape(301, 7, false), ElementType.INT32, ByteOrder.BIG_ENDIAN, true)
        .readInBands(
            (row, values) -> {
              assertThat(values)
                  .isEqualTo(IntStream.range(0, 7).mapToDouble(col -> col * 301 + row).toArray());
              return seen.add(row);
            },
            bandBytes);
    assertThat(seen).isEqualTo(IntStream.range(0, 301).boxed().toList());
  }
}
