package dev.outpace.lab.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The format of {@code summary.csv}: a row for each point and variant. */
final class SummaryCsv {
  /** Every row has these, so a sweep over one of them needs no column of its own. */
  private static final List<String> OF_A_VARIANT = List.of("scheme", "decode-at", "stop", "policy");

  private static final MathContext DIGITS = new MathContext(7);

  private final RunRecord run;
  private final Map<String, Function<Result, @Nullable Object>> columns = new LinkedHashMap<>();

  private SummaryCsv(RunRecord run) {
    this.run = run;
    for (String key : run.swept()) {
      if (!OF_A_VARIANT.contains(key)) {
        columns.put(key, result -> result.sweep().get(key));
      }
    }
    columns.put("scheme", Result::scheme);
    columns.put("decode_at", Result::decodeAt);
    columns.put("mean_ms", Result::meanMs);
    columns.put("ci95_ms", Result::ci95Ms);
    columns.put("bound_ms", Result::boundMs);
    columns.put("model_ms", Result::modelMs);
    columns.put("p50_ms", Result::p50Ms);
    columns.put("p99_ms", Result::p99Ms);
    columns.put("max_ms", Result::maxMs);
    columns.put("ratio_to_model", Result::ratioToModel);
    columns.put("ratio_to_bound", Result::ratioToBound);
    columns.put("local_ms", result -> point(result).localMs());
    phase("batching_ms", Result.Phases::batchingMs);
    phase("wait_ms", Result.Phases::waitMs);
    phase("compute_ms", Result.Phases::computeMs);
    phase("link_ms", Result.Phases::linkMs);
    phase("decode_ms", Result.Phases::decodeMs);
    phase("downlink_ms", Result.Phases::downlinkMs);
    columns.put("wasted", Result::wasted);
    columns.put("vectors_per_second", Result::vectorsPerSecond);
    columns.put("load", Result::load);
    // A swept 'requests' keeps its column, which holds the number that was asked for.
    columns.putIfAbsent("requests", Result::requests);
    columns.put("ok", Result::ok);
    columns.put("wrong", Result::wrong);
    columns.put("timeouts", Result::timeouts);
    columns.put("failed", Result::failed);
    columns.put("policy", Result::policy);
    columns.put("stop", Result::stop);
    columns.put("code", Result::code);
    columns.put("label", Result::label);
    columns.put("point", Result::point);
    columns.put("sweeps", this::sweeps);
    columns.put("simulated", result -> run.simulated() ? 1 : 0);
    columns.put("format_version", result -> RunRecord.FORMAT_VERSION);
  }

  static String of(Summary summary) {
    Map<String, Function<Result, @Nullable Object>> columns = new SummaryCsv(summary.run()).columns;
    List<String> lines = new ArrayList<>();
    lines.add(line(columns.keySet().stream().map(SummaryCsv::cell).toList()));
    for (Result result : summary.results()) {
      lines.add(line(columns.values().stream().map(column -> cell(column.apply(result))).toList()));
    }
    return String.join("", lines);
  }

  private static String line(List<String> cells) {
    return CSVFormat.DEFAULT.format(cells.toArray()) + "\n";
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).round(DIGITS).stripTrailingZeros().toPlainString();
    }
    String text = Objects.toString(value, "");
    return text.matches("-\\d+") ? text : RequestsCsv.inert(text);
  }

  private void phase(String name, ToDoubleFunction<Result.Phases> part) {
    columns.put(
        name, result -> result.phases() == null ? null : part.applyAsDouble(result.phases()));
  }

  private RunRecord.Point point(Result result) {
    return run.points().stream()
        .filter(each -> each.point() == result.point())
        .findFirst()
        .orElseThrow();
  }

  private String sweeps(Result result) {
    return run.sweeps().stream()
        .filter(sweep -> sweep.points().contains(result.point()))
        .map(RunRecord.Sweep::name)
        .collect(Collectors.joining(";"));
  }
}
