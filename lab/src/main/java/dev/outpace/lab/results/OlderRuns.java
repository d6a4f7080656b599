package dev.outpace.lab.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.Set;

/** Fills in what the {@code run.json} of an earlier release leaves unsaid. */
final class OlderRuns {
  private OlderRuns() {}

  static void upgrade(JsonNode run, int formatVersion) {
    if (run instanceof ObjectNode top && !top.has("sweeps")) {
      asOneLiveSweep(top);
    }
    for (JsonNode each : run.findParents("decode_at")) {
      if (formatVersion < 3 && each instanceof ObjectNode variant) {
        variant.put("policy", "");
      }
    }
    for (JsonNode each : run.path("points")) {
      if (each instanceof ObjectNode point) {
        if (formatVersion == 1) {
          fromFormatOne(run, point);
        }
        for (JsonNode design : point.path("designs")) {
          if (design instanceof ObjectNode fields && !fields.has("code")) {
            fields.putNull("code");
          }
        }
        for (JsonNode fault : point.path("faults")) {
          if (fault instanceof ObjectNode fields && !fields.has("nodes")) {
            fields.putNull("nodes");
          }
        }
      }
    }
  }

  private static void asOneLiveSweep(ObjectNode run) {
    run.put("simulated", false);
    run.putArray("inputs");
    run.putObject("fingerprints");
    ArrayNode sweeps = run.putArray("sweeps");
    if (!run.path("swept").isEmpty()) {
      ObjectNode sweep = sweeps.addObject().put("name", "");
      sweep.set("parameters", run.path("swept"));
      Set<JsonNode> numbers = new LinkedHashSet<>();
      run.path("points").forEach(point -> numbers.add(point.path("point")));
      sweep.putArray("points").addAll(numbers);
    }
  }

  private static void fromFormatOne(JsonNode run, ObjectNode point) {
    JsonNode settings = point.path("settings");
    point.put("seed", settings.path("seed").asText(run.path("seed").asText()));
    // Each process sent one query, and the emulated nodes had no queues.
    point.put("gateway", true);
    point.put("queries", settings.path("user-processes").asInt(1));
    point.put("independent", true);
    point.putNull("computed");
    for (JsonNode design : point.path("designs")) {
      if (design instanceof ObjectNode fields) {
        fields.putNull("capacity").putNull("load");
      }
    }
  }
}
