package dev.outpace.lab.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Turns the requests of one point into a result for each variant. */
final class PointStatistics {
  /** Without delays or pace the model is all but zero, and a ratio to it means nothing. */
  private static final double LEAST_MODEL_MS = 0.01;

  private final RunRecord run;
  private final RunRecord.Point point;
  private final Map<Variant, List<Row>> byVariant = new LinkedHashMap<>();
  private final Map<Variant, Double> busyMs = new HashMap<>();

  PointStatistics(RunRecord run, RunRecord.Point point, List<Row> rows) {
    this.run = run;
    this.point = point;
    point.designs().forEach(design -> byVariant.put(design.variant(), new ArrayList<>()));
    rows.forEach(row -> byVariant.computeIfAbsent(row.variant(), v -> new ArrayList<>()).add(row));
    byVariant.values().removeIf(List::isEmpty);
    if (!variantsOverlap()) {
      shareOutTime(rows);
    }
  }

  /** Variants that are in flight together have no throughput of their own. */
  private boolean variantsOverlap() {
    Map<String, String> settings = point.settings();
    return byVariant.size() > 1
        && settings.getOrDefault("interleave", "").matches("(?i)yes|true")
        && (settings.containsKey("rate") || !settings.getOrDefault("in-flight", "1").equals("1"));
  }

  /**
   * Gives each request the time since the one before it ended. A variant that has the cluster to
   * itself does not pay for the pause before its first request.
   */
  private void shareOutTime(List<Row> rows) {
    Row previous = null;
    for (Row row : rows.stream().sorted(Comparator.comparingDouble(Row::endedMs)).toList()) {
      double since =
          previous == null || !busyMs.containsKey(row.variant())
              ? row.sentMs()
              : previous.endedMs();
      busyMs.merge(row.variant(), row.endedMs() - since, Double::sum);
      previous = row;
    }
  }

  List<Result> results() {
    Variant best =
        byVariant.keySet().stream()
            .filter(variant -> !answered(variant).isEmpty())
            .min(Comparator.comparingDouble(variant -> mean(answered(variant), Row::wallMs)))
            .orElse(null);
    return byVariant.entrySet().stream()
        .map(entry -> result(entry.getKey(), entry.getValue(), best))
        .toList();
  }

  private Result result(Variant variant, List<Row> rows, @Nullable Variant best) {
    List<Row> ok = answered(variant);
    List<Row.Work> work = ok.stream().map(Row::work).filter(Objects::nonNull).toList();
    Sample wall = Sample.of(ok, Row::wallMs);
    Sample model = Sample.of(ok, Row::modelMs);
    Sample bound = Sample.of(ok, Row::boundMs);
    double products = Sample.of(work, w -> (double) w.products()).sum();
    double used = Sample.of(work, w -> (double) w.usedProducts()).sum();
    double busy = busyMs.getOrDefault(variant, 0.0);
    Map<String, String> sweep = new LinkedHashMap<>();
    run.swept().forEach(key -> sweep.put(key, point.settings().getOrDefault(key, "default")));
    return new Result(
        point.point(),
        sweep,
        label(variant),
        variant.scheme(),
        variant.decodeAt(),
        variant.stop(),
        rows.size(),
        ok.size(),
        Summary.count(rows, row -> row.status() == Status.WRONG),
        Summary.count(rows, row -> row.status() == Status.TIMEOUT),
        Summary.count(rows, row -> row.status() == Status.FAILED),
        (double) ok.size() / rows.size(),
        wall.mean(),
        wall.confidence(),
        wall.percentile(50),
        wall.percentile(99),
        wall.max(),
        model.mean(),
        bound.mean(),
        ratio(wall, bound) == null ? null : ratio(wall, model),
        ratio(wall, bound),
        Sample.of(ok, row -> row.wallMs() - row.modelMs()).percentile(50),
        Summary.count(ok, row -> row.wallMs() < row.boundMs()),
        products > 0 ? Math.max(0, 1 - used / products) : null,
        busy > 0 ? 1e3 * point.users() * ok.size() / busy : null,
        work.isEmpty() ? null : phases(work, mean(ok, Row::wallMs)),
        best == null || best.equals(variant) ? null : gap(ok, best),
        Recoveries.of(point.faults(), variant, rows));
  }

  private List<Row> answered(Variant variant) {
    return byVariant.getOrDefault(variant, List.of()).stream().filter(Row::ok).toList();
  }

  private String label(Variant variant) {
    return variant.scheme()
        + (differ(Variant::decodeAt) ? " at " + variant.decodeAt() : "")
        + (differ(Variant::stop) && !variant.stop().equals("paper") ? ", " + variant.stop() : "");
  }

  private boolean differ(Function<Variant, String> part) {
    return run.points().stream()
            .flatMap(each -> each.designs().stream())
            .map(design -> part.apply(design.variant()))
            .distinct()
            .count()
        > 1;
  }

  private Result.@Nullable Gap gap(List<Row> ok, Variant best) {
    Map<Long, Double> fastest = new HashMap<>();
    answered(best).forEach(row -> fastest.put(row.request(), row.wallMs()));
    Sample gaps =
        Sample.of(
            ok.stream().filter(row -> fastest.containsKey(row.request())).toList(),
            row -> row.wallMs() - fastest.getOrDefault(row.request(), 0.0));
    Double mean = gaps.mean();
    return mean == null ? null : new Result.Gap(label(best), mean, gaps.confidence());
  }

  private static Result.Phases phases(List<Row.Work> work, double wallMs) {
    double batching = mean(work, Row.Work::batchingMs);
    double compute = mean(work, Row.Work::computeMs);
    double decode = mean(work, Row.Work::decodeMs);
    double downlink = mean(work, Row.Work::downlinkMs);
    return new Result.Phases(
        batching, compute, decode, downlink, wallMs - batching - compute - decode - downlink);
  }

  private static @Nullable Double ratio(Sample wall, Sample reference) {
    return reference.sum() > LEAST_MODEL_MS * reference.size()
        ? wall.sum() / reference.sum()
        : null;
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).average().orElse(0);
  }
}
