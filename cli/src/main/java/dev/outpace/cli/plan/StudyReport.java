package dev.outpace.cli.plan;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.outpace.cli.common.Console;
import dev.outpace.coding.model.Estimate;
import dev.outpace.coding.model.LatencySummary;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.DesignText;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.plan.Storage;
import dev.outpace.coding.plan.Study;
import dev.outpace.coding.plan.Study.Finding;
import dev.outpace.coding.policy.Policies;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prints what a study found, for people and for programs.
 *
 * @param costs paper, built or calibrated
 */
record StudyReport(Setting setting, Study study, String costs, long seed) {
  private static final double NEAR_CAPACITY = 0.9;

  /** One design in the JSON document. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Result(
      String scheme,
      String policy,
      double meanMs,
      double ci95Ms,
      double p50Ms,
      double p95Ms,
      double p99Ms,
      double computeMs,
      double decodeMs,
      double downlinkMs,
      double linkMs,
      double queueMs,
      @Nullable Double capacityPerSecond,
      boolean stable,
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
      List<Double> storagePerNode,
      String delay,
      String decodeAt,
      List<Double> speeds,
      List<String> links,
      @Nullable Double rate,
      double timeScale,
      long fieldOrder,
      double downlinkMbps,
      double clockGhz,
      int edgeCores,
      int userCores) {}

  Result result(Finding finding, @Nullable String flags) {
    Estimate estimate = finding.estimate();
    LatencySummary total = estimate.total();
    return new Result(
        finding.candidate().scheme(),
        finding.policy().name(),
        total.mean(),
        total.confidence(),
        total.p50(),
        total.p95(),
        total.p99(),
        estimate.computeMillis(),
        estimate.decodeMillis(),
        estimate.downlinkMillis(),
        estimate.linkMillis(),
        estimate.queueMillis(),
        finding.capacity().isPresent() ? finding.capacity().getAsDouble() : null,
        finding.stable(),
        estimate.products(),
        total.mean() / study.bound().mean(),
        total.mean() / setting.localMillis(),
        DesignText.fields(finding.candidate()),
        finding.candidate().toleratedFailures(),
        DesignText.summary(finding.candidate()),
        flags);
  }

  /** Shows each notice once, and returns them. */
  List<String> announce(List<Finding> findings) {
    Set<String> notices = new LinkedHashSet<>();
    findings.forEach(each -> notices.addAll(each.candidate().notices()));
    if (!study.boundSetting().equals(setting)) {
      notices.add(
          "The lower bound is for --storage %s, which covers what the nodes really store."
              .formatted(Storage.format(study.boundSetting())));
    }
    Map<String, Double> capacities = new LinkedHashMap<>();
    findings.forEach(
        each ->
            each.capacity()
                .ifPresent(most -> capacities.merge(each.candidate().scheme(), most, Math::max)));
    capacities.forEach((scheme, most) -> loadNotice(scheme, most).ifPresent(notices::add));
    notices.forEach(Console::notice);
    return List.copyOf(notices);
  }

  private Optional<String> loadNotice(String scheme, double capacity) {
    String rate = Rates.decimal(setting.rate());
    String most = Rates.decimal(capacity);
    if (setting.rate() >= capacity) {
      return Optional.of(
          "A rate of %s is beyond the capacity of %s, %s requests a second, so its queue grows without end."
              .formatted(rate, scheme, most));
    }
    return setting.rate() < NEAR_CAPACITY * capacity
        ? Optional.empty()
        : Optional.of(
            "A rate of %s is near the capacity of %s, %s requests a second, where the latency is unsteady; give more --draws."
                .formatted(rate, scheme, most));
  }

  /** The JSON document, to which a command may add. */
  Map<String, Object> document(List<Result> results, List<String> notices) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("local_ms", setting.localMillis());
    document.put("bound_ms", study.bound().mean());
    document.put("bound_ci95_ms", study.bound().confidence());
    document.put("bound_p99_ms", study.bound().p99());
    document.put("bound_storage_per_node", storage(study.boundSetting()));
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
        "W is %s x %s, on %s with storage %s, for %s; delay %s, decoding at the %s%s%s."
            .formatted(
                setting.rows(),
                setting.cols(),
                counted(setting.edges(), "edge node"),
                Storage.format(setting),
                counted(setting.users(), "user"),
                setting.delays().spec(),
                site(),
                links().isEmpty()
                    ? ""
                    : ", links "
                        + String.join(
                            ",",
                            links().stream().distinct().count() == 1
                                ? links().subList(0, 1)
                                : links()),
                setting.rate() == 0
                    ? ""
                    : ", %s requests a second".formatted(Rates.decimal(setting.rate()))));
    Console.result(
        "Modelled times in ms, at %s costs, from %s draws with --seed %s.%n"
            .formatted(costs.equals("paper") ? "the paper's" : costs, study.draws(), seed));
    List<String> heading =
        new ArrayList<>(
            List.of(
                "scheme", "mean (95%)", "p50", "p99", "/bound", "compute", "decode", "downlink"));
    if (study.findings().stream().anyMatch(StudyReport::departsFromThePaper)) {
      heading.add(1, "policy");
    }
    heading.addAll(setting.links().isEmpty() ? List.of() : List.of("links"));
    heading.addAll(setting.rate() == 0 ? List.of() : List.of("queue", "capacity"));
    heading.addAll(List.of("survives", "design"));
    List<Map<String, String>> lines =
        new ArrayList<>(results.stream().map(StudyReport::cells).toList());
    LatencySummary bound = study.bound();
    lines.add(
        Map.of(
            "scheme",
            "lower bound",
            "mean (95%)",
            interval(bound.mean(), bound.confidence()),
            "p50",
            millis(bound.p50()),
            "p99",
            millis(bound.p99())));
    List<List<String>> rows = new ArrayList<>(List.of(heading));
    lines.forEach(
        line -> rows.add(heading.stream().map(key -> line.getOrDefault(key, "")).toList()));
    Console.table(rows);
    Console.result("%nA user alone takes %s ms.".formatted(millis(setting.localMillis())));
  }

  private static boolean departsFromThePaper(Finding finding) {
    return !finding.policy().equals(Policies.of(finding.candidate().schedule(), Policies.ALL));
  }

  /** By heading. An overloaded design has no latency to show: it grows with the draws. */
  private static Map<String, String> cells(Result result) {
    Map<String, String> cells = new HashMap<>();
    cells.put("scheme", result.scheme());
    cells.put("policy", result.policy());
    cells.put("mean (95%)", "overloaded");
    if (result.stable()) {
      cells.put("mean (95%)", interval(result.meanMs(), result.ci95Ms()));
      cells.put("p50", millis(result.p50Ms()));
      cells.put("p99", millis(result.p99Ms()));
      cells.put("/bound", String.format(Locale.ROOT, "%.3f", result.overBound()));
      cells.put("queue", millis(result.queueMs()));
    }
    cells.put("compute", millis(result.computeMs()));
    cells.put("decode", millis(result.decodeMs()));
    cells.put("downlink", millis(result.downlinkMs()));
    cells.put("links", millis(result.linkMs()));
    Double capacity = result.capacityPerSecond();
    cells.put("capacity", capacity == null ? "" : Rates.decimal(capacity) + "/s");
    cells.put("survives", result.toleratedFailures() + " dead");
    cells.put("design", result.summary());
    return cells;
  }

  private static String interval(double mean, double confidence) {
    return millis(mean) + " +-" + millis(confidence);
  }

  /** Two decimals, or two digits where those would show next to nothing. */
  static String millis(double value) {
    return String.format(Locale.ROOT, value >= 1e-6 && value < 0.01 ? "%.2g" : "%.2f", value);
  }

  static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private String site() {
    return setting.decodeAt().name().toLowerCase(Locale.ROOT);
  }

  private List<String> links() {
    return setting.links().stream().map(Link::spec).toList();
  }

  private static List<Double> storage(Setting setting) {
    return IntStream.range(0, setting.edges()).mapToObj(setting::usableStorage).toList();
  }

  private Given given() {
    return new Given(
        setting.rows(),
        setting.cols(),
        setting.edges(),
        setting.users(),
        setting.usableStorage(),
        storage(setting),
        setting.delays().spec(),
        site(),
        setting.speeds(),
        links(),
        setting.rate() == 0 ? null : setting.rate(),
        setting.timeScale(),
        setting.fieldOrder(),
        setting.hardware().bitsPerSecond() / 1e6,
        setting.hardware().clockHertz() / 1e9,
        setting.hardware().edgeCores(),
        setting.hardware().userCores());
  }
}
