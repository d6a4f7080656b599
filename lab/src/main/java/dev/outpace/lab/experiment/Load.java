package dev.outpace.lab.experiment;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import java.time.Duration;
import java.util.Comparator;

/**
 * When requests are sent. A run ends at whichever of its two limits comes first.
 *
 * @param requests the most for each variant
 * @param length the longest time for all variants if they are interleaved, or else for each
 * @param rate the requests a second that reach the cluster in an open loop, or 0 for a closed loop
 * @param poisson whether the gaps of an open loop are exponential, not even
 * @param plannedRate the rate that designs are chosen for, or 0 for an idle cluster
 * @param inFlight how many requests a closed loop keeps in flight
 */
public record Load(
    long requests,
    Duration length,
    double rate,
    boolean poisson,
    double plannedRate,
    int inFlight,
    boolean interleaved) {
  public static final Duration ENDLESS = Duration.ofDays(3650);

  private static final int REQUESTS = 400;
  private static final int MOST_IN_FLIGHT = 1024;
  private static final Duration AFTER_LAST_FAULT = Duration.ofSeconds(5);

  /** One request after another, for as long as there are any. */
  public static final Load ONE_BY_ONE = new Load(Long.MAX_VALUE, ENDLESS, 0, false, 0, 1, true);

  static Load of(Values values, FaultPlan faults) {
    if (faults.random() != null && !values.has(Parameter.DURATION)) {
      throw new BadInputException("Random faults need a length of time; add 'duration: 1min'.");
    }
    if (values.has(Parameter.RATE) && values.has(Parameter.IN_FLIGHT)) {
      throw new BadInputException(
          "rate asks for an open loop and in-flight for a closed one; give only one of them.");
    }
    if (values.has(Parameter.ARRIVALS) && !values.has(Parameter.RATE)) {
      throw new BadInputException("arrivals belongs to an open loop; give a rate too.");
    }
    if (!values.has(Parameter.REQUESTS) && !values.has(Parameter.DURATION)) {
      faults.timed().stream()
          .map(FaultPlan.Timed::end)
          .max(Comparator.naturalOrder())
          .ifPresentOrElse(
              last ->
                  values.defaultTo(
                      Parameter.DURATION, Durations.format(last.plus(AFTER_LAST_FAULT))),
              () -> values.defaultTo(Parameter.REQUESTS, REQUESTS));
    }
    int inFlight =
        values
            .read(Parameter.IN_FLIGHT, text -> (int) Values.whole(text, 1, MOST_IN_FLIGHT))
            .orElse(1);
    // Variants that share a crowded or damaged cluster would pay for each other's troubles.
    boolean oneByOne = inFlight == 1 && !values.has(Parameter.RATE);
    values.defaultTo(Parameter.INTERLEAVE, faults.isEmpty() && oneByOne ? "yes" : "no");
    double rate = values.number(Parameter.RATE).orElse(0.0);
    if (rate > 0) {
      // Planned for a high rate, a scheme may lose the redundancy that it is named for.
      values.defaultTo(Parameter.PLAN_FOR, "idle");
    }
    return new Load(
        values.count(Parameter.REQUESTS).map(Long::valueOf).orElse(Long.MAX_VALUE),
        values.positiveDuration(Parameter.DURATION).orElse(ENDLESS),
        rate,
        values.is(Parameter.ARRIVALS, "poisson", "even"),
        values.is(Parameter.PLAN_FOR, "rate", "idle") ? rate : 0,
        inFlight,
        values.yes(Parameter.INTERLEAVE));
  }

  public boolean open() {
    return rate > 0;
  }

  /** Whether several requests can be in flight at once. */
  public boolean concurrent() {
    return open() || inFlight > 1;
  }

  /** The requests for each of this many variants, as far as that is known before the run. */
  public long expectedRequests(int variants) {
    double sent = Math.ceil(rate * (double) length.toNanos() / 1e9 / (interleaved ? variants : 1));
    return open() ? Math.min(requests, (long) sent) : requests;
  }
}
