package dev.outpace.client.files.octave;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberTokens;
import dev.outpace.client.files.text.Text;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The comments, such as "# rows: 2", that Octave writes above a variable's values. */
final class OctaveHeader {
  private static final Pattern KEYWORD = Pattern.compile("\\h*+[#%]\\h*+([a-z]{1,16}):(.*+)");
  private static final int MOST_AXES = 64;

  final String name;

  /** The line of the name. */
  final long line;

  private final Input input;
  private final Map<String, String> keywords = new HashMap<>();
  private long[] axes = {};

  /** Reads on from a line that names a variable, up to its values. */
  OctaveHeader(Input input, Text.Lines lines) throws IOException {
    this.input = input;
    this.name = Objects.requireNonNull(valueOf("name", Objects.requireNonNull(lines.next())));
    this.line = lines.number();
    // A string starts right after its length, and may look like anything.
    for (String next; !keywords.containsKey("length") && (next = lines.peek()) != null; ) {
      Matcher keyword = KEYWORD.matcher(next);
      if (keyword.matches() ? keyword.group(1).equals("name") : !Text.trim(next).isEmpty()) {
        break;
      }
      lines.next();
      if (keyword.matches()) {
        keywords.put(keyword.group(1), Text.trim(keyword.group(2)));
        if (keyword.group(1).equals("ndims")) {
          readAxes(lines);
          if (type().endsWith("string")) {
            break;
          }
        }
      }
    }
  }

  private void readAxes(Text.Lines lines) throws IOException {
    long count = count("ndims");
    if (count < 2 || count > MOST_AXES) {
      throw damaged("ndims");
    }
    NumberTokens tokens = new NumberTokens(input, lines, OctaveHeader::startsVariable);
    axes = new long[(int) count];
    for (int i = 0; i < count; i++) {
      axes[i] = tokens.whole("a size", 0, Integer.MAX_VALUE);
    }
  }

  static boolean startsVariable(String line) {
    return valueOf("name", line) != null;
  }

  /** What follows the keyword, if the line is a comment with that keyword. */
  static @Nullable String valueOf(String keyword, String line) {
    Matcher match = KEYWORD.matcher(line);
    return match.matches() && match.group(1).equals(keyword) ? Text.trim(match.group(2)) : null;
  }

  String type() {
    String type = text("type").replaceAll("\\h++", " ");
    return type.startsWith("global ") ? type.substring("global ".length()) : type;
  }

  boolean has(String keyword) {
    return keywords.containsKey(keyword);
  }

  String text(String keyword) {
    String text = keywords.get(keyword);
    if (text == null) {
      throw damaged(keyword);
    }
    return text;
  }

  long count(String keyword) {
    return count(keyword, text(keyword));
  }

  long count(String keyword, String text) {
    Cells cells = new Cells(line, text, ' ');
    if (cells.size() != 1 || cells.count(0) < 0) {
      throw damaged(keyword);
    }
    return cells.count(0);
  }

  long[] sizes() {
    return has("ndims") ? axes.clone() : new long[] {count("rows"), count("columns")};
  }

  /** The product of the sizes, which saturates. */
  long elements() {
    return (long) Arrays.stream(sizes()).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  BadInputException damaged(String keyword) {
    return input.refuse(
        "has no valid '# %s:' for the variable on line %d; save it again from Octave",
        keyword, line);
  }
}
