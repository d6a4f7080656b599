package dev.outpace.lab.run;

import dev.outpace.coding.model.Latency;
import dev.outpace.lab.experiment.Trial;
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
  /** Hears of each request twice: in order of sending, and when it has ended. */
  @FunctionalInterface
  interface Sink {
    default void sent(Call call, long intendedNanos) {}

    void accept(Outcome outcome) throws IOException;
  }

  /** {@code originNanos} is the start of the point. */
  Row row(Trial trial, long originNanos, Latency model, Latency inPaper) {
    long[] delays = call.delayNanos();
    return new Row(
        trial.point(),
        Long.toString(trial.seed()),
        call.arm().variant(),
        call.arm().design().code().kind(),
        call.request(),
        Status.valueOf(verdict.getStatus().name()),
        hung,
        verdict.getError(),
        millis(intendedNanos - originNanos),
        millis(verdict.getSendLagNanos()),
        millis(verdict.getWallNanos()),
        model.totalMillis(),
        model.queueMillis(),
        inPaper.totalMillis(),
        call.arm().bound().millis(delays),
        Arrays.stream(delays).mapToObj(Outcome::millis).toList(),
        verdict.hasTrace() ? work(verdict.getTrace()) : null);
  }

  private Row.Work work(Trace trace) {
    return new Row.Work(
        Ids.show(trace.getBatch()),
        millis(trace.getBatchingNanos()),
        millis(trace.getQueueNanos() + trace.getDownlinkWaitNanos()),
        millis(trace.getComputeNanos()),
        millis(trace.getLinkNanos()),
        millis(trace.getDecodeNanos() + verdict.getUserDecodeNanos()),
        millis(trace.getDownlinkNanos()),
        millis(trace.getHiddenDecodeNanos()),
        millis(verdict.getUserWaitNanos()),
        verdict.getDecoding(),
        trace.getUsedRows(),
        trace.getDecoder(),
        trace.getNodesList().stream()
            .map(
                n ->
                    new Row.Node(
                        n.getRows(),
                        millis(n.getQueueNanos()),
                        millis(n.getLastNanos()),
                        millis(n.getLagNanos())))
            .toList());
  }

  static double millis(long nanos) {
    return (double) nanos / 1e6;
  }
}
