package dev.outpace.lab.results;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The time to recover: from a fault until the first right answer to a request that was sent after
 * it, and after the last of the failures that came before the next fault.
 */
final class Recoveries {
  /** A request that is this far behind its model is in trouble already, whatever fault follows. */
  private static final double OVERDUE_MS = 500;

  private Recoveries() {}

  static List<Result.Recovery> of(List<RunRecord.Fault> schedule, Variant variant, List<Row> rows) {
    List<RunRecord.Fault> faults =
        schedule.stream()
            .filter(fault -> fault.fired() && !fault.repair())
            .filter(fault -> fault.variant() == null || variant.equals(fault.variant()))
            .toList();
    List<Result.Recovery> recoveries = new ArrayList<>();
    for (RunRecord.Fault fault : faults) {
      double from = fault.atMs();
      double until =
          faults.stream()
              .mapToDouble(RunRecord.Fault::atMs)
              .filter(at -> at > from)
              .min()
              .orElse(Double.POSITIVE_INFINITY);
      if (rows.stream().anyMatch(row -> row.sentMs() >= fault.appliedMs())) {
        recoveries.add(recovery(fault, until, rows));
      }
    }
    return recoveries;
  }

  private static Result.Recovery recovery(RunRecord.Fault fault, double until, List<Row> rows) {
    List<Row> failures =
        rows.stream()
            .filter(row -> !row.ok() && struckMs(row) >= fault.atMs() && struckMs(row) < until)
            .toList();
    double clear = failures.stream().mapToDouble(Row::sentMs).reduce(fault.appliedMs(), Math::max);
    OptionalDouble answered =
        rows.stream()
            .filter(row -> row.ok() && row.sentMs() >= clear)
            .mapToDouble(Row::endedMs)
            .min();
    return new Result.Recovery(
        fault.atMs(),
        fault.kind(),
        fault.node(),
        failures.size(),
        answered.isPresent() ? answered.getAsDouble() - fault.atMs() : null);
  }

  /** The moment that decides which fault a failure is put down to. */
  private static double struckMs(Row failure) {
    return failure.sentMs() + Math.min(failure.wallMs(), failure.modelMs() + OVERDUE_MS);
  }
}
