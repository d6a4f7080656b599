package dev.outpace.lab.run;

import dev.outpace.client.process.Verdicts;
import dev.outpace.coding.model.SendSchedule;
import dev.outpace.lab.experiment.Load;
import dev.outpace.v1.UserNote;
import dev.outpace.v1.UserNote.Verdict;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One run of requests through the user processes. In a closed loop of one request, this thread is
 * parked for as long as that is in flight.
 */
final class RequestRun {
  /** A request that outlives its deadline by this much has hung. */
  private static final Duration HANG = Duration.ofSeconds(5);

  /** How early orders leave for a send at a set time, beyond their round trip. */
  private static final long CLOSED_LEAD_NANOS = 500_000;

  private static final long OPEN_LEAD_NANOS = 5_000_000;

  /** Keeps a closed loop from spinning on a cluster that fails at once. */
  private static final long AFTER_FAILURE_NANOS = 20_000_000;

  /** What stays the same for all requests of a point. */
  record Route(Users users, int batchVectors, Duration timeout, long seed) {}

  private static final class Flight {
    final Call call;
    final long orderedNanos;
    final long intendedNanos;
    final List<Verdict> verdicts = new ArrayList<>();
    int done;

    Flight(Call call, long orderedNanos, long intendedNanos) {
      this.call = call;
      this.orderedNanos = orderedNanos;
      this.intendedNanos = intendedNanos;
    }
  }

  private final Route route;
  private final Users users;
  private final Load load;
  private final Outcome.Sink sink;
  private final SendSchedule arrivals;
  private final Map<Long, Flight> flights = new LinkedHashMap<>();

  /**
   * Each arm of a run is a series of its own, so its policy starts with no memory, as its model
   * does.
   */
  private final long firstSeries = ThreadLocalRandom.current().nextLong();

  /** When the next request is intended, or in a closed loop, the earliest that it may be. */
  private long dueNanos;

  private RequestRun(Route route, Load load, Outcome.Sink sink) {
    this.route = route;
    this.users = route.users();
    this.load = load;
    this.sink = sink;
    this.arrivals = new SendSchedule(route.seed(), load.rate(), load.poisson());
  }

  /** Returns when the calls are used up and all have ended. */
  static void run(Route route, Load load, Call.Source calls, Outcome.Sink sink) throws IOException {
    new RequestRun(route, load, sink).run(calls);
  }

  private void run(Call.Source calls) throws IOException {
    long startNanos = System.nanoTime() + (load.open() ? 2 * leadNanos() : 0);
    dueNanos = startNanos;
    boolean more = true;
    while (more || !flights.isEmpty()) {
      boolean room = more && (load.open() || flights.size() < load.inFlight());
      long orderNanos = load.open() ? dueNanos - leadNanos() : dueNanos;
      long now = System.nanoTime();
      long wakeNanos = room ? orderNanos : hangNanos();
      // What has arrived comes first, so that a rate beyond reach cannot starve the results.
      Users.Message message = users.next(wakeNanos);
      if (message != null) {
        hear(message);
      } else if (!flights.isEmpty() && now - hangNanos() >= 0) {
        giveUpOldest(now);
      } else if (room) {
        Call call = calls.next((load.open() ? dueNanos : System.nanoTime()) - startNanos);
        more = call != null;
        if (call != null) {
          send(call);
        }
      }
    }
  }

  private long leadNanos() {
    long trip = 0;
    for (int process = 0; process < users.count(); process++) {
      trip = Math.max(trip, users.clock(process).tripNanos());
    }
    return 2 * trip + (load.open() ? OPEN_LEAD_NANOS : 0) + CLOSED_LEAD_NANOS * users.count();
  }

  private long hangNanos() {
    return flights.values().iterator().next().intendedNanos + route.timeout().plus(HANG).toNanos();
  }

  private void send(Call call) throws IOException {
    long id = users.nextId();
    boolean alone = users.count() == 1;
    boolean atOnce = alone && !load.open();
    UserOrder.Send.Builder send =
        UserOrder.Send.newBuilder()
            .setId(id)
            .setModel(call.arm().index())
            .setTimeoutNanos(route.timeout().toNanos())
            .setAlone(alone)
            .setTerms(
                call.arm()
                    .terms()
                    .setSeries(firstSeries + call.arm().index())
                    .setEmulation(call.emulation())
                    .setGroup(ThreadLocalRandom.current().nextLong() | 1)
                    .setGroupVectors(route.batchVectors()));
    long now = System.nanoTime();
    long intended = load.open() ? dueNanos : atOnce ? now : now + leadNanos();
    flights.put(id, new Flight(call, now, intended));
    if (load.open()) {
      dueNanos += arrivals.nextGapNanos();
    }
    for (int process = 0; process < users.count(); process++) {
      if (!atOnce) {
        send.setAtNanos(users.clock(process).theirs(intended));
      }
      users.order(process, UserOrder.newBuilder().setSend(send));
    }
    sink.sent(call, intended);
  }

  private void hear(Users.Message message) throws IOException {
    UserNote note = message.note();
    long id = note.hasDone() ? note.getDone().getId() : note.getVerdict().getId();
    Flight flight = flights.get(id);
    if (flight == null) {
      return;
    }
    if (note.hasDone()) {
      UserNote.Done done = note.getDone();
      users
          .clock(message.process())
          .observe(
              flight.orderedNanos, done.getOrderedNanos(), done.getNotedNanos(), message.atNanos());
      if (++flight.done == users.count() && users.count() > 1) {
        for (int process = 0; process < users.count(); process++) {
          users.order(process, UserOrder.newBuilder().setCheck(id));
        }
      }
    } else {
      flight.verdicts.add(note.getVerdict());
      if (flight.verdicts.size() == users.count()) {
        end(id, flight, Verdicts.worst(flight.verdicts), false);
      }
    }
  }

  private void giveUpOldest(long now) throws IOException {
    Map.Entry<Long, Flight> oldest = flights.entrySet().iterator().next();
    Verdict silence =
        Verdict.newBuilder()
            .setStatus(Verdict.Status.TIMEOUT)
            .setError(
                "Neither an answer nor an error came, %d s past the deadline."
                    .formatted(HANG.toSeconds()))
            .setWallNanos(now - oldest.getValue().intendedNanos)
            .build();
    end(oldest.getKey(), oldest.getValue(), silence, true);
  }

  private void end(long id, Flight flight, Verdict verdict, boolean hung) throws IOException {
    flights.remove(id);
    sink.accept(new Outcome(flight.call, flight.intendedNanos, verdict, hung));
    if (!load.open() && verdict.getStatus() != Verdict.Status.OK) {
      dueNanos = System.nanoTime() + AFTER_FAILURE_NANOS;
    }
  }
}
