package dev.outpace.cli.plan;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.outpace.cli.common.Console;
import dev.outpace.coding.model.Estimate;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.model.Summary;
import dev.outpace.coding.plan.DesignText;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.plan.Study;
import dev.outpace.coding.plan.Study.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Prints what a study found, for people and for programs.
 *
 * @param costs paper, built or calibrated
 */
record StudyReport(Setting setting, Study study, String costs, long seed) {
  /** One design in the JSON document. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Result(
      String scheme,
      double meanMs,
      double ci95Ms,
      double p50Ms,
      double p95Ms,
      double p99Ms,
      double computeMs,
      double decodeMs,
      double downlinkMs,
      double products,
      double overBound,
      double overLocal,
      Map<String, Object> design,
      @JsonIgnore int toleratedFailures,
      @JsonIgnore String summary,
      @Nullable String flags) {}

  /** The setting in the JSON document, under the names of the flags. */
  record Given(
      int rows,
      int cols,
      int edges,
      int users,
      double storage,
      String delay,
      String decodeAt,
      List<Double> speeds,
      long fieldOrder,
      double downlinkMbps,
      double clockGhz,
      int edgeCores,
      int userCores) {}

  Result result(Finding finding, @Nullable String flags) {
    Estimate estimate = finding.estimate();
    Summary total = estimate.total();
    return new Result(
        finding.candidate().scheme(),
        total.mean(),
        total.confidence(),
        total.p50(),
        total.p95(),
        total.p99(),
        estimate.computeMillis(),
        estimate.decodeMillis(),
        estimate.downlinkMillis(),
        estimate.products(),
        total.mean() / study.bound().mean(),
        total.mean() / setting.localMillis(),
        DesignText.fields(finding.candidate()),
        finding.candidate().toleratedFailures(),
        DesignText.summary(finding.candidate()),
        flags);
  }

  /** Shows each notice once, and returns them. */
  static List<String> announce(List<Finding> findings) {
    List<String> notices =
        findings.stream().flatMap(each -> each.candidate().notices().stream()).distinct().toList();
    notices.forEach(Console::notice);
    return notices;
  }

  /** The JSON document, to which a command may add. */
  Map<String, Object> document(List<Result> results, List<String> notices) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("local_ms", setting.localMillis());
    document.put("bound_ms", study.bound().mean());
    document.put("bound_ci95_ms", study.bound().confidence());
    document.put("bound_p99_ms", study.bound().p99());
    document.put("results", results);
    document.put("setting", given());
    document.put("costs", costs);
    document.put("draws", study.draws());
    document.put("seed", seed);
    document.put("notices", notices);
    return document;
  }

  /** The setting, a table of the results with the bound below them, and the local latency. */
  void print(List<Result> results) {
    Console.result(
        "W is %s x %s, on %s with storage %s, for %s; delay %s, decoding at the %s."
            .formatted(
                setting.rows(),
                setting.cols(),
                counted(setting.edges(), "edge node"),
                Rates.decimal(setting.usableStorage()),
                counted(setting.users(), "user"),
                setting.delays().spec(),
                site()));
    Console.result(
        "Modelled times in ms, at %s costs, from %s draws with --seed %s.%n"
            .formatted(costs.equals("paper") ? "the paper's" : costs, study.draws(), seed));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "scheme",
            "mean (95%)",
            "p50",
            "p99",
            "/bound",
            "compute",
            "decode",
            "downlink",
            "survives",
            "design"));
    results.forEach(result -> rows.add(row(result)));
    Summary bound = study.bound();
    rows.add(
        List.of(
            "lower bound",
            interval(bound.mean(), bound.confidence()),
            millis(bound.p50()),
            millis(bound.p99()),
            "",
            "",
            "",
            "",
            "",
            ""));
    Console.table(rows);
    Console.result("%nA user alone takes %s ms.".formatted(millis(setting.localMillis())));
  }

  private static List<String> row(Result result) {
    return List.of(
        result.scheme(),
        interval(result.meanMs(), result.ci95Ms()),
        millis(result.p50Ms()),
        millis(result.p99Ms()),
        String.format(Locale.ROOT, "%.3f", result.overBound()),
        millis(result.computeMs()),
        millis(result.decodeMs()),
        millis(result.downlinkMs()),
        result.toleratedFailures() + " dead",
        result.summary());
  }

  private static String interval(double mean, double confidence) {
    return millis(mean) + " +-" + millis(confidence);
  }

  /** Two decimals, or two digits where those would show next to nothing. */
  static String millis(double value) {
    return String.format(Locale.ROOT, value >= 1e-9 && value < 0.01 ? "%.2g" : "%.2f", value);
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private String site() {
    return setting.decodeAt().name().toLowerCase(Locale.ROOT);
  }

  private Given given() {
    return new Given(
        setting.rows(),
        setting.cols(),
        setting.edges(),
        setting.users(),
        setting.usableStorage(),
        setting.delays().spec(),
        site(),
        setting.speeds(),
        setting.fieldOrder(),
        setting.hardware().bitsPerSecond() / 1e6,
        setting.hardware().clockHertz() / 1e9,
        setting.hardware().edgeCores(),
        setting.hardware().userCores());
  }
}
