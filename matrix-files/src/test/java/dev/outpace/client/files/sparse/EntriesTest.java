package dev.outpace.client.files.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.Samples;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntriesTest {
  /** Few entries leave rows empty; many share positions, and some of those cancel. */
  @ParameterizedTest
  @ValueSource(ints = {0, 10, 400})
  void entriesInAnyOrderComeBackThroughManyRunsAndBands(int count) throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    Input input = Samples.input(new byte[0], ReadOptions.AUTO);
    Entries entries = new Entries(input, new Shape(23, 7, false), Entries.Sum.REAL, 30, 17);
    double[][] expected = new double[23][7];
    for (int i = 0; i < count; i++) {
      int row = random.nextInt(23);
      int col = random.nextInt(7);
      double value = random.nextInt(-3, 4) / 10.0;
      expected[row][col] += value;
      entries.add(row, col, value);
    }
    entries.finish();

    List<double[]> dense = new ArrayList<>();
    entries.read((row, values) -> dense.add(values.clone()));
    assertThat(dense).containsExactly(expected);

    List<Integer> visited = new ArrayList<>();
    entries.readNonZeros(
        (row, cols, values, nonZeros) -> {
          visited.add(row);
          assertThat(Arrays.copyOf(cols, nonZeros))
              .isEqualTo(IntStream.range(0, 7).filter(col -> expected[row][col] != 0).toArray());
          assertThat(Arrays.copyOf(values, nonZeros))
              .isEqualTo(Arrays.stream(expected[row]).filter(value -> value != 0).toArray());
        });
    assertThat(visited).isEqualTo(IntStream.range(0, 23).boxed().toList());
  }
}
