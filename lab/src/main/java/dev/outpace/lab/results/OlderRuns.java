package dev.outpace.lab.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Fills in what the {@code run.json} of an earlier release leaves unsaid. */
final class OlderRuns {
  private OlderRuns() {}

  static void upgrade(JsonNode run, int formatVersion) {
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
