package dev.outpace.lab.experiment;

import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.Scheme;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The schemes of an experiment, each read once. A path with placeholders, such as {@code
 * e{edges}.yaml}, stands for a family of files, which has one name at every point.
 */
final class SchemeFamilies {
  private final Map<String, Scheme> read = new HashMap<>();

  /** For each word of the experiment, the names that its schemes give themselves. */
  private final Map<String, Set<String>> names = new HashMap<>();

  SchemeFamilies(List<Values> points, Consumer<String> notices) {
    for (Values point : points) {
      for (String word : point.templates(Parameter.SCHEME)) {
        try {
          Scheme scheme =
              read.computeIfAbsent(
                  point.filled(word, Parameter.SCHEME), path -> SchemeFiles.resolve(path, notices));
          names.computeIfAbsent(word, unused -> new HashSet<>()).add(scheme.name());
        } catch (BadInputException e) {
          throw point.filled(word, Parameter.SCHEME).contains("{")
              ? new BadInputException(
                  e.getMessage()
                      + " Braces take a value only around a parameter's name, as in {edges}.",
                  e)
              : e;
        }
      }
    }
  }

  /** The schemes of one of the points, by the names that results give them. */
  Map<String, Scheme> at(Values point) {
    Map<String, Scheme> schemes = new LinkedHashMap<>();
    for (String word : point.templates(Parameter.SCHEME)) {
      Scheme scheme = Objects.requireNonNull(read.get(point.filled(word, Parameter.SCHEME)));
      SchemeFiles.add(schemes, read.containsKey(word) ? scheme.name() : name(word), scheme);
    }
    return schemes;
  }

  /** The name that all its files and no others have, or else the end of its path. */
  private String name(String family) {
    Set<String> own = names.getOrDefault(family, Set.of());
    List<String> others = names.keySet().stream().filter(word -> !word.equals(family)).toList();
    if (own.size() == 1
        && others.stream().noneMatch(word -> names.getOrDefault(word, Set.of()).containsAll(own))) {
      return own.iterator().next();
    }
    for (int parts = 1; parts < parts(family).size(); parts++) {
      int count = parts;
      String end = end(family, count);
      if (end.contains("{") && others.stream().noneMatch(word -> end(word, count).equals(end))) {
        return end;
      }
    }
    return end(family, parts(family).size());
  }

  private static List<String> parts(String path) {
    return Arrays.asList(path.split("/", -1));
  }

  /**
   * The last parts of a path, without the extension, and with nothing that a table could act on.
   */
  private static String end(String path, int count) {
    List<String> parts = parts(path);
    return String.join("/", parts.subList(Math.max(0, parts.size() - count), parts.size()))
        .replaceFirst("\\.\\w+$", "")
        .replaceAll("[^\\w{}/.]+", "-")
        .replaceFirst("^-", "");
  }
}
