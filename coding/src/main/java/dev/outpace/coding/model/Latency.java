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
 * Where the time of one request goes in the model. The first three parts are those of equations (9)
 * and (10): τ = Lc + Ldec + Ld.
 *
 * @param computeMillis Lc, as it would be on an idle cluster with ideal links
 * @param linkMillis what the nodes' links add
 * @param queueMillis what waiting behind other requests adds, at the nodes and for the downlink
 * @param products the rows multiplied by all nodes until the stop: P of equation (4)
 */
public record Latency(double computeMillis, double decodeMillis, double downlinkMillis, double linkMillis, double queueMillis, long products) {

  public double totalMillis() {
    return computeMillis + decodeMillis + downlinkMillis + linkMillis + queueMillis;
  }
}
