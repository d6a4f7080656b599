package dev.outpace.cli.common;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.UncheckedIOException;
import java.util.List;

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
    try {
      result(
          new ObjectMapper()
              .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
              .writerWithDefaultPrettyPrinter()
              .writeValueAsString(document));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints rows, of which the first is the heading, in aligned columns. */
  public static void table(List<List<String>> rows) {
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
      result(line.toString().stripTrailing());
    }
  }
}
