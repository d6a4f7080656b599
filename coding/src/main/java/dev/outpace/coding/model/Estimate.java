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

/** The total latency of a design over many draws, and the means of the parts of its {@link Latency}. */
public record Estimate(Summary total, double computeMillis, double decodeMillis, double downlinkMillis, double linkMillis, double queueMillis, double products) {

  static Estimate of(Summary total, List<Latency> latencies) {
    return new Estimate(total, mean(latencies, Latency::computeMillis), mean(latencies, Latency::decodeMillis), mean(latencies, Latency::downlinkMillis), mean(latencies, Latency::linkMillis), mean(latencies, Latency::queueMillis), mean(latencies, latency -> (double) latency.products()));
  }

  private static double mean(List<Latency> latencies, ToDoubleFunction<Latency> part) {
    double sum = 0;
    for (Latency latency : latencies) {
      sum += part.applyAsDouble(latency);
    }
    return sum / latencies.size();
  }

  /** The same estimate with an exact mean. The difference lies in the computation. */
  public Estimate withExactMean(double exact) {
    return new Estimate(total.withExactMean(exact), exact - decodeMillis - downlinkMillis - linkMillis - queueMillis, decodeMillis, downlinkMillis, linkMillis, queueMillis, products);
  }
}
