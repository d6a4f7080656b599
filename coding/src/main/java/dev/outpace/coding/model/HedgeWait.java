package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How long a design waits before it hedges, under load. Unless it is set by hand, the wait follows
 * the 95th percentile of the times that heads have lately taken, queueing included.
 */
final class HedgeWait {
  private static final int REMEMBERED = 1000;
  private static final int REFRESH_EVERY = 50;

  private final boolean adapts;
  private final double[] recent = new double[REMEMBERED];
  private long recorded;
  private double nanos;

  HedgeWait(LatencyModel model) {
    adapts = adapts(model);
    nanos = model.hedgeNanos;
  }

  static boolean adapts(LatencyModel model) {
    Hedge hedge = model.computation.schedule.hedge();
    return hedge != null && hedge.afterNanos() == 0;
  }

  double nanos() {
    return nanos;
  }

  void record(double headNanos) {
    recent[(int) (recorded++ % REMEMBERED)] = headNanos;
    if (adapts && recorded % REFRESH_EVERY == 0) {
      double[] sorted = Arrays.copyOf(recent, (int) Math.min(recorded, REMEMBERED));
      Arrays.sort(sorted);
      nanos = Percentiles.nearestRank(sorted, 95);
    }
  }
}
