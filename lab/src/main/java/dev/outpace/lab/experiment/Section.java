package dev.outpace.lab.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** A mapping of an experiment file, with known keys only. Complaints say where it stands. */
final class Section {
  private final String place;
  private final Map<String, JsonNode> entries = new LinkedHashMap<>();

  /** Keys may be written with underscores or capitals. */
  Section(JsonNode node, String place, List<String> known) {
    this.place = place;
    if (!node.isObject()) {
      throw complaint(
          "expected lines of the form 'key: value', such as '" + known.get(0) + ": ...'.");
    }
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      String key = key(entry.getKey());
      if (!known.contains(key)) {
        throw complaint(
            "'%s' is not a known key; did you mean '%s'?"
                .formatted(entry.getKey(), nearest(key, known)));
      }
      if (entries.put(key, entry.getValue()) != null) {
        throw complaint("'" + key + "' stands twice; remove one.");
      }
    }
  }

  static String key(String written) {
    return written.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A key that holds the word, or is held in it, beats one that is merely spelt alike. */
  private static String nearest(String word, List<String> known) {
    Comparator<String> unrelated =
        Comparator.comparing(
            key -> word.length() < 3 || !(key.contains(word) || word.contains(key)));
    return known.stream()
        .min(
            unrelated.thenComparing(
                key -> LevenshteinDistance.getDefaultInstance().apply(word, key)))
        .orElseThrow();
  }

  List<String> keys() {
    return List.copyOf(entries.keySet());
  }

  Optional<JsonNode> node(String key) {
    return Optional.ofNullable(entries.get(key));
  }

  /** The items of a list; anything else is a list of one. */
  List<JsonNode> items(String key) {
    List<JsonNode> items = new ArrayList<>();
    node(key).ifPresent(node -> (node.isArray() ? node : List.of(node)).forEach(items::add));
    if (items.isEmpty() && entries.containsKey(key)) {
      throw complaint("the list '" + key + "' is empty; fill it or remove it.");
    }
    return items;
  }

  <T> Optional<T> read(String key, Function<String, T> parser) {
    return node(key).map(node -> parse(key, node, parser));
  }

  <T> T require(String key, Function<String, T> parser) {
    return read(key, parser).orElseThrow(() -> complaint("'" + key + "' is missing; add it."));
  }

  <T> List<T> readAll(String key, Function<String, T> parser) {
    return items(key).stream().map(node -> parse(key, node, parser)).toList();
  }

  String text(String key, JsonNode node) {
    if (node.isContainerNode()) {
      throw complaint(
          "'"
              + key
              + "' takes one value, with no space after a colon in it; to try several, list them under 'sweep'.");
    }
    if (node.asText().isBlank()) {
      throw complaint("'" + key + "' has no value; give it one or remove it.");
    }
    return node.asText().strip();
  }

  private <T> T parse(String key, JsonNode node, Function<String, T> parser) {
    String text = text(key, node);
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw complaint(key + ": " + e.getMessage());
    }
  }

  Section child(JsonNode node, String name, List<String> known) {
    return new Section(node, place + ", " + name, known);
  }

  BadInputException complaint(String sentence) {
    return new BadInputException(place + ": " + sentence);
  }
}
