package dev.outpace.lab.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a reader must know before trusting the figures: the observation, its cause and a remedy. */
final class Warnings {
  private final List<String> sentences = new ArrayList<>();

  private Warnings() {}

  static List<String> of(
      RunRecord run, Summary.Totals totals, List<Result> results, List<Repeat> repeats) {
    Warnings warnings = new Warnings();
    warnings.promises(run, totals, results);
    warnings.withoutQueues(run);
    warnings.unrecordedCode(run);
    warnings.overload(run, results);
    warnings.failures(repeats.stream().flatMap(repeat -> repeat.rows().stream()).toList());
    if (!run.simulated()) {
      warnings.sentences.addAll(TimingWarnings.of(run, repeats));
    }
    return warnings.sentences;
  }

  private void promises(RunRecord run, Summary.Totals totals, List<Result> results) {
    if (!run.ending().equals(RunRecord.COMPLETE)) {
      add("The experiment stopped early, so these results are partial: %s", run.ending());
    }
    if (totals.wrong() + totals.hangs() + totals.modelsLost() > 0) {
      add(
          "There were %d wrong answers, %d hangs and %d lost models, which is a defect of Outpace;"
              + " keep this folder and report it with the seed.",
          totals.wrong(), totals.hangs(), totals.modelsLost());
    }
    long early = results.stream().mapToLong(Result::belowBound).sum();
    if (early > 0) {
      add(
          "%d requests were faster than their lower bound, so the emulation did not hold; do not"
              + " publish these figures.",
          early);
    }
    if (totals.faultsFired() < totals.faultsScheduled()) {
      add(
          "%d of %d faults did not fire; run.json gives the reason for each.",
          totals.faultsScheduled() - totals.faultsFired(), totals.faultsScheduled());
    }
  }

  private void failures(List<Row> rows) {
    List<Row> failures = rows.stream().filter(row -> !row.ok()).toList();
    if (!failures.isEmpty()) {
      add(
          "Latencies leave out the %d requests that got no right answer, so read them beside the"
              + " failures. The first error was: %s",
          failures.size(), failures.get(0).error());
    }
  }

  private void withoutQueues(RunRecord run) {
    Predicate<RunRecord.Point> loaded = point -> point.paced() && point.concurrent();
    if (run.formatVersion() == 1 && run.points().stream().anyMatch(loaded)) {
      add(
          "These results are of format 1, whose emulated nodes served any number of batches at once."
              + " That flatters redundant schemes under load; run the experiment again.");
    }
  }

  private void unrecordedCode(RunRecord run) {
    boolean inDoubt =
        run.formatVersion() == 2
            && run.points().stream()
                .filter(point -> !point.settings().getOrDefault("field", "gf2").equals("gf2"))
                .flatMap(point -> point.designs().stream())
                .anyMatch(design -> design.code() == null && design.scheme().equals("rateless-ir"));
    if (inDoubt) {
      add(
          "These results do not record their codes. In the release that wrote them, rateless-ir was a"
              + " repeat-accumulate code for int and real from 5,000 rows, unless a parameter of the LT"
              + " code was set; run the experiment again before you cite it as the LT scheme.");
    }
  }

  private void overload(RunRecord run, List<Result> results) {
    List<String> beyond = new ArrayList<>();
    for (Result result : results) {
      // The worst seed counts, not their mean.
      run.points().stream()
          .filter(point -> point.point() == result.point())
          .flatMap(point -> point.designs().stream())
          .filter(design -> design.variant().equals(result.variant()))
          .mapToDouble(design -> Objects.requireNonNullElse(design.load(), 0.0))
          .filter(load -> load >= 1)
          .max()
          .ifPresent(load -> beyond.add(result.title() + " at " + Math.round(100 * load) + "%"));
    }
    if (!beyond.isEmpty()) {
      add(
          "The rate is beyond the modelled capacity: %s. The queue then grows until requests time out,"
              + " so latency depends on the length of the run; read vectors/s, or lower --rate.",
          String.join("; ", beyond));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, @Nullable Object... values) {
    sentences.add(String.format(Locale.ROOT, format, values));
  }
}
