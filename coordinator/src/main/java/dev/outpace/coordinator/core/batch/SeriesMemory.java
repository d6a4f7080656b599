package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coordinator.core.catalog.Model;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * What policies remember from one batch to the next. Times taken under one policy, at one width or
 * in one series of requests say nothing about another, so each has its own.
 */
final class SeriesMemory {
  private static final int MOST_OF_A_MODEL = 32;

  private record Key(long series, String policy, int width) {}

  private final Map<Model, Map<Key, RecentTimes>> byModel = new WeakHashMap<>();

  RecentTimes of(BatchContext batch) {
    Map<Key, RecentTimes> leastRecentFirst =
        byModel.computeIfAbsent(batch.model(), unused -> new LinkedHashMap<>(16, 0.75f, true));
    Key key =
        new Key(
            batch.terms().getSeries(),
            batch.policy().name(),
            Integer.highestOneBit(batch.vectors()));
    RecentTimes times = leastRecentFirst.computeIfAbsent(key, unused -> new RecentTimes());
    if (leastRecentFirst.size() > MOST_OF_A_MODEL) {
      leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
    }
    return times;
  }
}
