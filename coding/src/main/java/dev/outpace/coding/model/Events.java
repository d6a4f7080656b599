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

/** The clock and the agenda of a discrete-event simulation. Times are in nanoseconds. */
final class Events {
  private record Event(double time, int rank, long number, Runnable action) {}

  private final Queue<Event> agenda = new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingInt(Event::rank).thenComparingLong(Event::number));

  private long scheduled;
  private double now = Double.NEGATIVE_INFINITY;

  double now() {
    return now;
  }

  /** Actions for the same moment run in the order in which they were scheduled. */
  void at(double time, Runnable action) {
    agenda.add(new Event(Math.max(now, time), 0, scheduled++, action));
  }

  /** Runs an action once all else that is due now has happened. */
  void last(Runnable action) {
    agenda.add(new Event(now, 1, scheduled++, action));
  }

  void runUntil(double time) {
    while (!agenda.isEmpty() && agenda.element().time() <= time) {
      Event event = agenda.remove();
      now = event.time();
      event.action().run();
    }
  }
}
