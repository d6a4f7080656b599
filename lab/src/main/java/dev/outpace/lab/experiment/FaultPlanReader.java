package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.v1.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the keys {@code faults} and {@code random-faults} of an experiment file. */
final class FaultPlanReader {
  static final List<String> KEYS = List.of("faults", "random-faults");

  private static final List<String> TIMED_KEYS =
      List.of("at", "fault", "node", "for", "delay", "probability", "direction", "results");
  private static final List<String> RANDOM_KEYS =
      List.of("every", "for", "kinds", "nodes", "at-once");

  /** A wipe must be asked for by name, since a lone coordinator cannot take it. */
  private static final List<Kind> USUAL_KINDS =
      Arrays.stream(Kind.values()).filter(kind -> kind != Kind.HEAL && kind != Kind.WIPE).toList();

  private static final Duration SHORTEST_GAP = Duration.ofMillis(100);

  private FaultPlanReader() {}

  static FaultPlan read(Section top) {
    List<FaultPlan.Timed> timed = new ArrayList<>();
    for (JsonNode item : top.items("faults")) {
      timed.add(timed(top.child(item, "fault " + (timed.size() + 1), TIMED_KEYS)));
    }
    Map<String, JsonNode> written = new LinkedHashMap<>();
    KEYS.forEach(key -> top.node(key).ifPresent(node -> written.put(key, node)));
    return new FaultPlan(
        timed,
        top.node("random-faults")
            .map(node -> random(top.child(node, "random-faults", RANDOM_KEYS)))
            .orElse(null),
        written);
  }

  private static FaultPlan.Timed timed(Section entry) {
    Kind kind = entry.require("fault", Kind::parse);
    FaultSpec named =
        kind == Kind.HEAL && entry.node("node").isEmpty()
            ? FaultSpec.of(kind, FaultSpec.ALL)
            : entry.require("node", node -> FaultSpec.of(kind, node));
    only(entry, kind, "delay", Kind.SLOW);
    only(entry, kind, "probability", Kind.DROP, Kind.CORRUPT);
    only(entry, kind, "direction", Kind.DROP, Kind.PARTITION);
    only(entry, kind, "results", Kind.SLOW, Kind.CORRUPT);
    FaultSpec spec =
        entry
            .read("probability", text -> named.withProbability(Values.positive(text)))
            .orElse(named);
    spec = entry.read("delay", Values::positiveDuration).map(spec::withDelay).orElse(spec);
    spec =
        entry
            .read(
                "direction",
                text -> Fault.Direction.valueOf(upper(text, "both", "inbound", "outbound")))
            .map(spec::withDirection)
            .orElse(spec);
    spec =
        entry
            .read(
                "results",
                text -> Fault.Results.valueOf(upper(text, "all", "products", "decoding")))
            .map(spec::withResults)
            .orElse(spec);
    return new FaultPlan.Timed(
        entry.require("at", Durations::parse),
        spec,
        entry.read("for", Values::positiveDuration).orElse(null));
  }

  private static void only(Section entry, Kind kind, String key, Kind... takers) {
    if (entry.node(key).isPresent() && !List.of(takers).contains(kind)) {
      throw entry.complaint("'%s' does not apply to %s; remove it.".formatted(key, kind.label()));
    }
  }

  private static String upper(String text, String... choices) {
    return Values.choice(text, List.of(choices)).toUpperCase(Locale.ROOT);
  }

  private static RandomFaults random(Section section) {
    Duration every = section.require("every", Durations::parse);
    if (every.compareTo(SHORTEST_GAP) < 0) {
      throw section.complaint("'every' is too short to apply a fault in; give 100ms or more.");
    }
    List<Kind> kinds = section.readAll("kinds", FaultPlanReader::harmful);
    List<String> nodes =
        section.readAll(
            "nodes",
            node ->
                List.of(RandomFaults.EDGES, RandomFaults.COORDINATORS).contains(node)
                    ? node
                    : FaultSpec.of(Kind.KILL, node).node());
    return new RandomFaults(
        every,
        section.read("for", Values::positiveDuration).orElse(every.dividedBy(2)),
        kinds.isEmpty() ? USUAL_KINDS : kinds,
        nodes.isEmpty() ? List.of(RandomFaults.EDGES) : nodes,
        section.read("at-once", text -> (int) Values.whole(text, 1, 256)).orElse(1));
  }

  private static Kind harmful(String text) {
    Kind kind = Kind.parse(text);
    if (kind == Kind.HEAL) {
      throw new BadInputException("random faults heal by themselves; remove 'heal'.");
    }
    return kind;
  }
}
