package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random binary W and x in files, and their product by the schoolbook rule. */
record SampleProduct(Path w, Path x, Path y, List<String> expected) {
  static SampleProduct in(Path folder) throws IOException {
    Random random = new Random(1);
    int[] x = random.ints(70, 0, 2).toArray();
    List<int[]> w = IntStream.range(0, 600).mapToObj(i -> random.ints(70, 0, 2).toArray()).toList();
    return new SampleProduct(
        Files.write(folder.resolve("W.csv"), w.stream().map(row -> join(row, ",")).toList()),
        Files.writeString(folder.resolve("x.csv"), join(x, "\n")),
        folder.resolve("y.csv"),
        w.stream()
            .map(row -> "" + IntStream.range(0, x.length).map(j -> row[j] * x[j]).sum() % 2)
            .toList());
  }

  private static String join(int[] values, String separator) {
    return Arrays.stream(values).mapToObj(Integer::toString).collect(Collectors.joining(separator));
  }

  Object[] load() {
    return new Object[] {"model", "load", "sample", w, "--scheme", "bd-ir"};
  }

  Object[] infer() {
    return new Object[] {"infer", "sample", x, "-o", y};
  }

  /** Checks that the command succeeded and wrote the product. */
  void assertAnswered(Outpace.Result result) throws IOException {
    result.ok();
    assertThat(Files.readAllLines(y)).isEqualTo(expected);
    Files.delete(y);
  }
}
