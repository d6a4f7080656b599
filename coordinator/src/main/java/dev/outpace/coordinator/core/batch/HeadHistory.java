package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The head times of all hedged models. Times taken at one pace, over one set of links or with one
 * width of batch say nothing about another, so each has its own. Injected delays are never read.
 */
final class HeadHistory {
  private static final int MOST_CONDITIONS = 16;

  private record Conditions(List<Double> productNanos, List<EmulatedLink> links, int width) {}

  private final Map<Model, Map<Conditions, HeadTimes>> byModel = new WeakHashMap<>();

  /** A warm-up gets times of its own, which are thrown away. */
  HeadTimes of(Model model, Terms terms, Emulation emulation, int vectors) {
    if (terms.getWarmUp()) {
      return new HeadTimes();
    }
    Map<Conditions, HeadTimes> leastRecentFirst =
        byModel.computeIfAbsent(model, unused -> new LinkedHashMap<>(16, 0.75f, true));
    HeadTimes times =
        leastRecentFirst.computeIfAbsent(
            new Conditions(
                emulation.getProductNanosList(),
                emulation.getLinksList(),
                Integer.highestOneBit(vectors)),
            unused -> new HeadTimes());
    if (leastRecentFirst.size() > MOST_CONDITIONS) {
      leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
    }
    return times;
  }
}
