package dev.outpace.lab.run;

import dev.outpace.coding.model.ClusterQueue;
import dev.outpace.coding.model.Course;
import dev.outpace.coding.model.Latency;
import dev.outpace.coding.model.QueuedRequest;
import dev.outpace.coding.model.SendSchedule;
import dev.outpace.lab.experiment.Load;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of requests on the model's clock: what {@link RequestRun} is to a cluster. */
final class SimulatedRequests {
  private record Flight(Call call, long sentNanos, QueuedRequest modelled) {}

  private final Trial trial;
  private final Load load;
  private final long startNanos;
  private final Rounds rounds;
  private final SendSchedule arrivals;
  private final ClusterQueue cluster;
  private final ModelledSeries series = new ModelledSeries();
  private final List<Flight> flights = new ArrayList<>();

  /** The moments at which a request is to be sent. */
  private final Queue<Long> due = new PriorityQueue<>();

  private long nowNanos;
  private long endNanos;

  /** {@code startNanos} counts from the start of the point. */
  SimulatedRequests(Trial trial, List<Arm> arms, long startNanos) {
    this.trial = trial;
    this.load = trial.load();
    this.startNanos = startNanos;
    this.rounds = new Rounds(trial, arms);
    this.arrivals = new SendSchedule(trial.seed(), load.rate(), load.poisson());
    this.cluster = new ClusterQueue(trial.setting().edges());
    due.addAll(Collections.nCopies(load.inFlight(), 0L));
  }

  /** The next request whose end is known, or null after the last. */
  @Nullable Row next() {
    return load.concurrent() ? nextOfMany() : nextAlone();
  }

  /** When the last request has ended, from the start of the point. */
  long endNanos() {
    return startNanos + endNanos;
  }

  private @Nullable Row nextAlone() {
    Call call = rounds.next(endNanos);
    return call == null ? null : ended(call, endNanos, series.course(call));
  }

  private @Nullable Row nextOfMany() {
    while (!due.isEmpty() || !flights.isEmpty()) {
      // An open loop can have a long backlog, and has no need to hear of ends out of turn.
      for (int at = 0; at < (load.open() ? Math.min(1, flights.size()) : flights.size()); at++) {
        if (flights.get(at).modelled().settled()) {
          Flight flight = flights.remove(at);
          return ended(flight.call(), flight.sentNanos(), flight.modelled().course());
        }
      }
      if (!due.isEmpty() && due.element() <= cluster.nextEventNanos()) {
        nowNanos = Math.max(nowNanos, due.remove());
        send();
      } else {
        nowNanos = cluster.nextEventNanos();
        cluster.advanceTo(nowNanos);
      }
    }
    return null;
  }

  private void send() {
    Call call = rounds.next(nowNanos);
    if (call != null) {
      flights.add(
          new Flight(call, nowNanos, cluster.add(call.arm().model(), nowNanos, call.delayNanos())));
      if (load.open()) {
        due.add(nowNanos + arrivals.nextGapNanos());
      }
    }
  }

  private Row ended(Call call, long sentNanos, Course course) {
    Latency latency = course.latency();
    long ended = sentNanos + (long) Math.ceil(latency.totalMillis() * 1e6);
    endNanos = Math.max(endNanos, ended);
    if (load.inFlight() > 1) {
      due.add(ended);
    }
    long[] delays = call.delayNanos();
    return new Row(
        trial.point(),
        Long.toString(trial.seed()),
        call.arm().variant(),
        call.arm().design().code().kind(),
        call.request(),
        Status.OK,
        false,
        "",
        Outcome.millis(startNanos + sentNanos),
        0,
        latency.totalMillis(),
        latency.totalMillis(),
        latency.queueMillis(),
        series.inPaper(call).totalMillis(),
        call.arm().bound().millis(delays),
        Arrays.stream(delays).mapToObj(Outcome::millis).toList(),
        work(course));
  }

  private Row.Work work(Course course) {
    Latency latency = course.latency();
    return new Row.Work(
        "",
        0,
        latency.queueMillis(),
        latency.computeMillis(),
        latency.linkMillis(),
        latency.decodeMillis(),
        latency.downlinkMillis(),
        0.0,
        0,
        "",
        course.usedProducts(),
        course.decoder() + 1,
        IntStream.range(0, trial.setting().edges())
            .mapToObj(
                node ->
                    new Row.Node(
                        course.products(node), course.waitMillis(node), course.lastMillis(node), 0))
            .toList());
  }
}
