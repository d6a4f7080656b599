package dev.outpace.lab.results;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The content of {@code summary.json}, which follows from the raw results alone. */
public record Summary(
    int formatVersion, Totals totals, List<Result> results, List<String> warnings, RunRecord run) {

  /**
   * The counts over the whole experiment.
   *
   * @param wrong includes wrong answers during warm-up
   * @param modelsChecked the models that were asked again after the last request and fault
   */
  public record Totals(
      long requests,
      long ok,
      long wrong,
      long timeouts,
      long failed,
      long hangs,
      long faultsScheduled,
      long faultsFired,
      long modelsChecked,
      long modelsLost) {}

  public static Summary of(RunRecord run, List<Row> rows) {
    List<Repeat> repeats = Repeat.all(run, rows);
    List<Result> results =
        repeats.stream()
            .filter(repeat -> !repeat.rows().isEmpty())
            .collect(
                Collectors.groupingBy(
                    each -> each.point().point(), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(ofPoint -> new PointStatistics(run, ofPoint).results().stream())
            .toList();
    Totals totals = totals(run, rows);
    return new Summary(
        RunRecord.FORMAT_VERSION, totals, results, Warnings.of(run, totals, results, repeats), run);
  }

  /** Whether the cluster kept its promise: no wrong answer, no hang and no lost model. */
  public boolean sound() {
    return totals.wrong() + totals.hangs() + totals.modelsLost() == 0;
  }

  private static Totals totals(RunRecord run, List<Row> rows) {
    List<RunRecord.Fault> faults =
        run.points().stream()
            .flatMap(point -> point.faults().stream())
            .filter(fault -> !fault.repair())
            .toList();
    long checked = 0;
    long lost = 0;
    long wrongInWarmUp = 0;
    for (RunRecord.Point point : run.points()) {
      RunRecord.Models models = point.models();
      checked += models == null ? 0 : models.loaded();
      lost += models == null ? 0 : models.lost().size();
      wrongInWarmUp += point.warmUp().wrong();
    }
    return new Totals(
        rows.size(),
        count(rows, Row::ok),
        count(rows, row -> row.status() == Status.WRONG) + wrongInWarmUp,
        count(rows, row -> row.status() == Status.TIMEOUT),
        count(rows, row -> row.status() == Status.FAILED),
        count(rows, Row::hung),
        faults.size(),
        count(faults, RunRecord.Fault::fired),
        checked,
        lost);
  }

  static <T> long count(List<T> items, Predicate<T> test) {
    return items.stream().filter(test).count();
  }
}
