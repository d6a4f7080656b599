package dev.outpace.cli.common;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Results go to stdout; notices and errors go to stderr. */
public final class Console {
  private Console() {}

  public static void result(String line) {
    System.out.println(line);
  }

  public static void notice(String sentence) {
    System.err.println(sentence);
  }

  public static void error(String sentence) {
    System.err.println("outpace: " + sentence);
  }

  /** Prints maps, lists and records as one JSON document, with snake_case names. */
  public static void json(Object document) {
    json(document, ObjectMapper::writerWithDefaultPrettyPrinter);
  }

  /** The same on one line, for a stream of documents. */
  public static void jsonLine(Object document) {
    json(document, ObjectMapper::writer);
  }

  private static void json(Object document, Function<ObjectMapper, ObjectWriter> style) {
    ObjectMapper mapper =
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    try {
      result(style.apply(mapper).writeValueAsString(document));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints rows, of which the first is the heading, in aligned columns. */
  public static void table(List<List<String>> rows) {
    aligned(rows).forEach(Console::result);
  }

  /** The lines that {@link #table} prints. */
  public static List<String> aligned(List<List<String>> rows) {
    List<String> lines = new ArrayList<>();
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }
}
