package dev.outpace.lab.results;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a confidence interval takes as its independent samples. Requests that queue behind each
 * other are slow together, so an interval over single requests would be far too narrow for them.
 */
enum Sampling {
  /** Each request. */
  REQUESTS,
  /** The means of ten stretches of consecutive requests: the method of batch means. */
  STRETCHES,
  /** The mean under each seed, which also shows what differs from one start to the next. */
  SEEDS;

  private static final int STRETCH_COUNT = 10;

  /** A shorter stretch would not outlast even a short queue. */
  private static final int SHORTEST_STRETCH = 10;

  /** For one point, given once for each of its seeds. */
  static Sampling of(List<RunRecord.Point> repeats) {
    return repeats.size() > 1 ? SEEDS : repeats.get(0).independent() ? REQUESTS : STRETCHES;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Half the width of the 95% interval for the mean of a value; null with too few samples. */
  @Nullable Double confidence(List<Row> rows, ToDoubleFunction<Row> value) {
    return Sample.of(groups(rows), group -> Sample.of(group, value).sum() / group.size())
        .confidence();
  }

  private List<List<Row>> groups(List<Row> rows) {
    return switch (this) {
      case REQUESTS -> rows.stream().map(List::of).toList();
      case STRETCHES -> stretches(rows);
      case SEEDS -> List.copyOf(rows.stream().collect(Collectors.groupingBy(Row::seed)).values());
    };
  }

  private static List<List<Row>> stretches(List<Row> rows) {
    int size = rows.size();
    if (size < STRETCH_COUNT * SHORTEST_STRETCH) {
      return List.of();
    }
    List<Row> sent = rows.stream().sorted(Comparator.comparingDouble(Row::sentMs)).toList();
    return IntStream.range(0, STRETCH_COUNT)
        .mapToObj(i -> sent.subList(i * size / STRETCH_COUNT, (i + 1) * size / STRETCH_COUNT))
        .toList();
  }
}
