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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the requests of one point, under all its seeds, into a result for each variant. */
final class PointStatistics {
  /** Without delays or pace the model is all but zero, and a ratio to it means nothing. */
  private static final double LEAST_MODEL_MS = 0.01;

  private final RunRecord run;
  private final List<Repeat> repeats;
  private final RunRecord.Point point;
  private final Sampling sampling;
  private final Map<Variant, List<Row>> byVariant = new LinkedHashMap<>();

  PointStatistics(RunRecord run, List<Repeat> repeats) {
    this.run = run;
    this.repeats = repeats;
    this.point = repeats.get(0).point();
    this.sampling = Sampling.of(repeats.stream().map(Repeat::point).toList());
    point.designs().forEach(design -> byVariant.put(design.variant(), new ArrayList<>()));
    repeats.stream()
        .flatMap(repeat -> repeat.rows().stream())
        .forEach(row -> byVariant.computeIfAbsent(row.variant(), v -> new ArrayList<>()).add(row));
    byVariant.values().removeIf(List::isEmpty);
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
    Result.Figures pooled = figures(variant, repeats);
    List<Result.Seed> seeds = seeds(variant);
    List<RunRecord.Design> designs =
        repeats.stream()
            .flatMap(each -> each.point().designs().stream())
            .filter(each -> each.variant().equals(variant))
            .toList();
    Double load = Sample.ofKnown(designs, RunRecord.Design::load).mean();
    // An overloaded queue grows for as long as the run lasts, so its stretches are not alike.
    boolean steady = load == null || load < 1 || sampling == Sampling.SEEDS;
    Map<String, String> sweep = new LinkedHashMap<>();
    run.swept().forEach(key -> sweep.put(key, point.settings().getOrDefault(key, "default")));
    return new Result(
        point.point(),
        sweep,
        label(variant),
        variant.scheme(),
        variant.decodeAt(),
        variant.stop(),
        variant.policy(),
        code(designs),
        point.gateway(),
        work.stream()
            .map(Row.Work::decoding)
            .filter(name -> !name.isEmpty())
            .distinct()
            .sorted()
            .toList(),
        rows.size(),
        ok.size(),
        Summary.count(rows, row -> row.status() == Status.WRONG),
        Summary.count(rows, row -> row.status() == Status.TIMEOUT),
        Summary.count(rows, row -> row.status() == Status.FAILED),
        (double) ok.size() / rows.size(),
        pooled.meanMs(),
        steady ? sampling.confidence(ok, Row::wallMs) : null,
        sampling.label(),
        pooled.p50Ms(),
        pooled.p99Ms(),
        Sample.of(ok, Row::wallMs).max(),
        Sample.of(ok, Row::modelMs).mean(),
        Sample.of(ok, Row::queueMs).mean(),
        Sample.ofKnown(ok, Row::paperMs).mean(),
        Sample.of(ok, Row::boundMs).mean(),
        pooled.ratioToModel(),
        pooled.ratioToBound(),
        Sample.of(ok, row -> row.wallMs() - row.modelMs()).percentile(50),
        Summary.count(ok, row -> row.wallMs() < row.boundMs()),
        Waste.share(variant, repeats),
        pooled.vectorsPerSecond(),
        vectorCapacity(designs),
        load,
        work.isEmpty() ? null : phases(work, mean(ok, Row::wallMs)),
        Sample.ofKnown(work, Row.Work::hiddenMs).mean(),
        Sample.of(work, Row.Work::userWaitMs).mean(),
        best == null || best.equals(variant) ? null : gap(ok, best, steady),
        repeats.stream()
            .flatMap(
                each ->
                    Recoveries.of(each.point().faults(), variant, each.rowsOf(variant)).stream())
            .toList(),
        seeds,
        intervals(seeds.stream().map(Result.Seed::figures).toList()));
  }

  /** The planner may choose another code under another seed, so there can be several. */
  private static @Nullable String code(List<RunRecord.Design> designs) {
    List<String> kinds =
        designs.stream().map(RunRecord.Design::code).filter(Objects::nonNull).distinct().toList();
    return kinds.isEmpty() ? null : String.join("+", kinds);
  }

  private Result.Figures figures(Variant variant, List<Repeat> over) {
    List<Row> ok =
        over.stream().flatMap(each -> each.rowsOf(variant).stream()).filter(Row::ok).toList();
    Sample wall = Sample.of(ok, Row::wallMs);
    Double toBound = ratio(wall, Sample.of(ok, Row::boundMs));
    double busyMs = Sample.of(over, each -> each.busyMs().getOrDefault(variant, 0.0)).sum();
    return new Result.Figures(
        wall.mean(),
        wall.percentile(50),
        wall.percentile(99),
        toBound == null ? null : ratio(wall, Sample.of(ok, Row::modelMs)),
        toBound,
        busyMs > 0 ? 1e3 * point.users() * ok.size() / busyMs : null);
  }

  /** Seeds are pooled by the time that they need for a request, as the measured throughput is. */
  private @Nullable Double vectorCapacity(List<RunRecord.Design> designs) {
    Double seconds =
        Sample.ofKnown(designs, each -> each.capacity() == null ? null : 1 / each.capacity())
            .mean();
    return seconds == null ? null : point.users() / seconds;
  }

  private List<Result.Seed> seeds(Variant variant) {
    List<Result.Seed> seeds = new ArrayList<>();
    for (Repeat repeat : repeats) {
      List<Row> rows = repeat.rowsOf(variant);
      if (!rows.isEmpty()) {
        seeds.add(
            new Result.Seed(
                repeat.point().seed(),
                rows.size(),
                Summary.count(rows, Row::ok),
                figures(variant, List.of(repeat))));
      }
    }
    return seeds;
  }

  private static Result.Figures intervals(List<Result.Figures> seeds) {
    return new Result.Figures(
        Sample.ofKnown(seeds, Result.Figures::meanMs).confidence(),
        Sample.ofKnown(seeds, Result.Figures::p50Ms).confidence(),
        Sample.ofKnown(seeds, Result.Figures::p99Ms).confidence(),
        Sample.ofKnown(seeds, Result.Figures::ratioToModel).confidence(),
        Sample.ofKnown(seeds, Result.Figures::ratioToBound).confidence(),
        Sample.ofKnown(seeds, Result.Figures::vectorsPerSecond).confidence());
  }

  private List<Row> answered(Variant variant) {
    return byVariant.getOrDefault(variant, List.of()).stream().filter(Row::ok).toList();
  }

  private String label(Variant variant) {
    return variant.scheme()
        + (differ(Variant::decodeAt) ? " at " + variant.decodeAt() : "")
        + (differ(Variant::stop) && !variant.stop().equals("paper") ? ", " + variant.stop() : "")
        + (policiesDiffer(variant.scheme()) ? ", " + variant.policy() : "");
  }

  private boolean differ(Function<Variant, String> part) {
    return variants().map(part).distinct().count() > 1;
  }

  private boolean policiesDiffer(String scheme) {
    return variants()
            .filter(each -> each.scheme().equals(scheme))
            .map(Variant::policy)
            .distinct()
            .count()
        > 1;
  }

  private Stream<Variant> variants() {
    return run.points().stream()
        .flatMap(each -> each.designs().stream())
        .map(RunRecord.Design::variant);
  }

  private Result.@Nullable Gap gap(List<Row> ok, Variant best, boolean steady) {
    Function<Row, List<Object>> key = row -> List.of(row.seed(), row.request());
    Map<List<Object>, Double> fastest = new HashMap<>();
    answered(best).forEach(row -> fastest.put(key.apply(row), row.wallMs()));
    List<Row> paired = ok.stream().filter(row -> fastest.containsKey(key.apply(row))).toList();
    ToDoubleFunction<Row> gap = row -> row.wallMs() - fastest.getOrDefault(key.apply(row), 0.0);
    return paired.isEmpty()
        ? null
        : new Result.Gap(
            label(best), mean(paired, gap), steady ? sampling.confidence(paired, gap) : null);
  }

  private static Result.Phases phases(List<Row.Work> work, double wallMs) {
    double batching = mean(work, Row.Work::batchingMs);
    double wait = mean(work, Row.Work::waitMs);
    double compute = mean(work, Row.Work::computeMs);
    double link = mean(work, Row.Work::linkMs);
    double decode = mean(work, Row.Work::decodeMs);
    double downlink = mean(work, Row.Work::downlinkMs);
    double other = wallMs - batching - wait - compute - link - decode - downlink;
    return new Result.Phases(batching, wait, compute, link, decode, downlink, other);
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
