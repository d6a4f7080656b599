package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.Schedule;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Writes a design down, from what its scheme, code and rule say about themselves. */
public final class DesignText {
  private DesignText() {}

  /** Every value, under the name that JSON output gives it. Counts are in rows. */
  public static Map<String, Object> fields(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("code", candidate.code().kind());
    fields.put(Parameters.PRIVATE.key(), schedule.layout().privacy());
    fields.put("outer_rate", schedule.outerRate());
    fields.put("inner_rate", schedule.innerRate());
    values(candidate).forEach((key, value) -> fields.put(key.replace('-', '_'), value));
    fields.put("rows_per_node", schedule.longestQueueRows());
    fields.put(
        "queue_rows", IntStream.range(0, schedule.edges()).mapToObj(schedule::queueRows).toList());
    fields.put("tolerated_failures", candidate.toleratedFailures());
    return fields;
  }

  /** The paper's triplet, such as (p, Ro, Ri), and what else tells a design from its neighbours. */
  public static String summary(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    StringJoiner words = new StringJoiner(" ");
    Map<String, Object> rule = new TreeMap<>(schedule.stop().parameters(schedule));
    Map<String, Object> rest = values(candidate);
    rest.keySet().removeAll(rule.keySet());
    addSymbols(words, rule);
    words.add("Ro=" + Rates.format(schedule.outerRate()));
    words.add("Ri=" + Rates.format(schedule.innerRate()));
    addSymbols(words, rest);
    if (schedule.layout().privacy() > 0) {
      words.add(Parameters.PRIVATE.symbol() + "=" + schedule.layout().privacy());
    }
    return words.toString();
  }

  /** The flags that make the planner choose this design again in the same setting. */
  public static String flags(Candidate candidate) {
    Scheme scheme = candidate.definition();
    Schedule schedule = candidate.schedule();
    Map<String, String> texts = new HashMap<>(candidate.problem().request().values());
    texts.putAll(scheme.definingRates(candidate));
    schedule.stop().parameters(schedule).forEach((key, value) -> texts.put(key, text(value)));
    candidate.code().parameters().forEach((key, value) -> texts.put(key, text(value)));
    StringJoiner flags = new StringJoiner(" ").add("--scheme").add(quoted(scheme.source()));
    for (SchemeParameter<?> parameter : scheme.parameters()) {
      if (texts.containsKey(parameter.key())) {
        flags.add(parameter.flag()).add(texts.get(parameter.key()));
      }
    }
    if (schedule.layout().privacy() > 0) {
      flags.add(Parameters.PRIVATE.flag()).add(text(schedule.layout().privacy()));
    }
    if (candidate.problem().reduced()) {
      flags.add("--storage").add(Storage.format(candidate.problem().setting()));
    }
    return flags.toString();
  }

  private static Map<String, Object> values(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    Map<String, Object> values = new LinkedHashMap<>();
    values.putAll(new TreeMap<>(schedule.stop().parameters(schedule)));
    values.putAll(new TreeMap<>(candidate.definition().details(candidate)));
    values.putAll(new TreeMap<>(candidate.code().parameters()));
    return values;
  }

  private static void addSymbols(StringJoiner words, Map<String, Object> values) {
    values.forEach(
        (key, value) ->
            Schemes.parameter(key).ifPresent(each -> words.add(each.symbol() + "=" + text(value))));
  }

  /** Numbers go without an exponent or trailing zeros. */
  private static String text(Object value) {
    return value instanceof Number
        ? new BigDecimal(value.toString()).stripTrailingZeros().toPlainString()
        : value.toString();
  }

  /** A path is pasted into a shell, where it must stay one word. */
  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
