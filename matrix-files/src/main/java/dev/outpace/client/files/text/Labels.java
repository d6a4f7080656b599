package dev.outpace.client.files.text;

import dev.outpace.client.files.input.Input;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads a list of labels. Any text can be a label, so nothing is a comment or a header. */
public final class Labels {
  private Labels() {}

  public static List<String> read(Input input) throws IOException {
    Text text = Text.of(input);
    List<String> labels = new ArrayList<>();
    try (Text.Lines lines = text.lines()) {
      for (String line; (line = lines.next()) != null; ) {
        String label = Text.trim(line);
        if (label.isEmpty() || lines.number() <= input.options.skipLines()) {
          continue;
        }
        if (label.indexOf(Text.UNDECODED) >= 0 && !isDeclared(input, text)) {
          throw input.refuse(
              "is not %s on line %d; %s", text.charset, lines.number(), text.encodingAdvice());
        }
        if (labels.size() == Limits.DIMENSION) {
          throw input.refuse("has more labels than a model has rows; give one label a row");
        }
        labels.add(Text.printable(label));
      }
    }
    if (labels.isEmpty()) {
      throw input.refuse("has no labels; give one a line");
    }
    // R quotes every label, and a spreadsheet saving CSV those that need it.
    boolean csv =
        input.name.toLowerCase(Locale.ROOT).endsWith(".csv")
            || labels.stream().allMatch(Labels::isQuoted);
    return labels.stream().map(label -> csv && isQuoted(label) ? unquote(label) : label).toList();
  }

  /** Vocabularies do hold U+FFFD itself; naming the encoding lets it through. */
  private static boolean isDeclared(Input input, Text text) {
    return text.charset.equals(input.options.encoding());
  }

  private static boolean isQuoted(String label) {
    return label.length() > 2 && label.startsWith("\"") && label.endsWith("\"");
  }

  private static String unquote(String label) {
    return label.substring(1, label.length() - 1).replace("\"\"", "\"");
  }
}
