package dev.outpace.lab.run;

import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.Status;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Trace;
import dev.outpace.v1.UserNote.Verdict;
import java.io.IOException;
import java.util.Arrays;

/**
 * A request that has ended.
 *
 * @param intendedNanos on this process's clock
 * @param verdict of the user process that fared worst
 */
record Outcome(Call call, long intendedNanos, Verdict verdict, boolean hung) {
  @FunctionalInterface
  interface Sink {
    void accept(Outcome outcome) throws IOException;
  }

  /** Works out the model and the bound. {@code originNanos} is the start of the point. */
  Row row(int point, long originNanos) {
    long[] delays = call.emulation().getDelayNanosList().stream().mapToLong(n -> n).toArray();
    return new Row(
        point,
        call.arm().variant(),
        call.request(),
        Status.valueOf(verdict.getStatus().name()),
        hung,
        verdict.getError(),
        millis(intendedNanos - originNanos),
        millis(verdict.getSendLagNanos()),
        millis(verdict.getWallNanos()),
        call.arm().model().latency(delays).totalMillis(),
        call.arm().bound().millis(delays),
        Arrays.stream(delays).mapToObj(Outcome::millis).toList(),
        verdict.hasTrace() ? work(verdict.getTrace()) : null);
  }

  private Row.Work work(Trace trace) {
    return new Row.Work(
        Ids.show(trace.getBatch()),
        millis(trace.getBatchingNanos()),
        millis(trace.getComputeNanos()),
        millis(trace.getDecodeNanos() + verdict.getUserDecodeNanos()),
        millis(trace.getDownlinkNanos()),
        trace.getUsedRows(),
        trace.getDecoder(),
        trace.getNodesList().stream()
            .map(n -> new Row.Node(n.getRows(), millis(n.getLastNanos()), millis(n.getLagNanos())))
            .toList());
  }

  static double millis(long nanos) {
    return (double) nanos / 1e6;
  }
}
