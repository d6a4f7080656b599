package dev.outpace.client.files.octave;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Variables;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Finds the variables in the text that Octave's {@code save} writes by default. Each starts with "#
 * name:" and "# type:". So does each part of a cell array, struct or function, and only the count
 * in the container's header shows where those end.
 */
public final class OctaveReader {
  private static final int NAME_WITHIN_LINES = 20;

  /** A table may have comments with a name and a type of its own, such as "weights". */
  private static final Pattern TYPE_WORD =
      Pattern.compile(
          "(?:matrix|scalar|range|bool|string|cell|struct|class|handle|function|lazy_index)$");

  private final Input input;
  private final Text text;
  private final Text.Lines lines;
  private final Variables variables;

  private OctaveReader(Input input, Text text, Text.Lines lines) {
    this.input = input;
    this.text = text;
    this.lines = lines;
    this.variables = new Variables(input);
  }

  public static boolean recognizes(Text text) throws IOException {
    try (Text.Lines lines = text.lines()) {
      boolean signed = String.valueOf(lines.peek()).contains("Created by Octave");
      boolean named = false;
      for (String line; lines.number() < NAME_WITHIN_LINES && (line = lines.next()) != null; ) {
        String type = named ? OctaveHeader.valueOf("type", line) : null;
        if (type != null) {
          return signed || TYPE_WORD.matcher(type).find();
        }
        named = OctaveHeader.startsVariable(line) || (named && Text.trim(line).isEmpty());
      }
      return false;
    }
  }

  public static Content open(Input input, Text text) throws IOException {
    OctaveReader reader;
    try (Text.Lines lines = text.lines()) {
      reader = new OctaveReader(input, text, lines);
      while (reader.findName()) {
        reader.variable(UnaryOperator.identity(), true, 0);
      }
    }
    return reader.variables.open();
  }

  /** Goes to the next line that names a variable, if there is one. */
  private boolean findName() throws IOException {
    for (String line; (line = lines.peek()) != null; lines.next()) {
      if (OctaveHeader.startsVariable(line)) {
        return true;
      }
      if (OctaveHeader.valueOf("type", line) != null) {
        throw input.refuse(
            "has a type without a name on line %d; save it again from Octave", lines.number() + 1);
      }
    }
    return false;
  }

  /**
   * Passes over one variable and its parts.
   *
   * @param naming gives the name that users know it by
   * @param offered whether users can choose it, as they cannot a part of a cell array
   */
  private void variable(UnaryOperator<String> naming, boolean offered, int depth)
      throws IOException {
    if (depth > Variables.DEEPEST) {
      throw input.refuse("nests its variables too deeply; save the matrix in a file of its own");
    }
    OctaveHeader header = new OctaveHeader(input, lines);
    String name = naming.apply(header.name);
    String type = header.type();
    boolean opened = type.equals("scalar struct") || type.equals("lazy_index");
    if (offered && !opened) {
      offer(name, type, header.line);
    }
    if (type.endsWith("string")) {
      skipString(header);
    }
    // The result of find() is saved as a wrapper around a plain matrix.
    UnaryOperator<String> inner = part -> type.equals("lazy_index") ? name : name + "." + part;
    for (long parts = parts(header); parts > 0; parts--) {
      if (!findName()) {
        throw input.refuse(
            "is truncated: it ends inside the variable %s; copy or save it again",
            Input.quote(name));
      }
      variable(inner, offered && opened, depth + 1);
    }
  }

  private void offer(String name, String type, long line) {
    if (type.contains("complex")) {
      variables.addComplex(name);
    } else if (type.endsWith("string")) {
      variables.addNotData(name, "text");
    } else if (type.contains("function")) {
      variables.addNotData(name, "a function");
    } else if (type.equals("cell") || type.equals("struct")) {
      variables.addUnreadable(name, "a " + type + " array");
    } else if (OctaveMatrix.reads(type)) {
      variables.add(name, variable -> OctaveMatrix.read(variable, text, line));
    } else {
      variables.addUnreadable(name, "of the type " + Input.quote(type));
    }
  }

  /** How many variables follow as parts of this one. */
  private long parts(OctaveHeader header) throws IOException {
    return switch (header.type()) {
      case "cell" -> header.elements();
      case "struct", "scalar struct", "class" -> header.count("length");
      case "lazy_index" -> 1;
      case "function handle" -> captured(header);
      default -> 0;
    };
  }

  /** An anonymous function lists the variables that it uses after its text. */
  private long captured(OctaveHeader header) throws IOException {
    for (String line; (line = lines.peek()) != null && !OctaveHeader.startsVariable(line); ) {
      lines.next();
      String length = OctaveHeader.valueOf("length", line);
      if (length != null) {
        return header.count("length", length);
      }
    }
    return 0;
  }

  /** Passes over each row of a string, which is a length in bytes and then that many. */
  private void skipString(OctaveHeader header) throws IOException {
    if (header.has("ndims")) {
      skipBytes(header.elements());
    } else if (header.has("length")) {
      skipBytes(header.count("length"));
    }
    for (String line, length;
        (line = lines.peek()) != null
            && (length = OctaveHeader.valueOf("length", line)) != null; ) {
      lines.next();
      skipBytes(header.count("length", length));
    }
  }

  private void skipBytes(long count) throws IOException {
    // A line break follows the last byte.
    for (long left = count; left >= 0; ) {
      String line = lines.next();
      if (line == null) {
        return;
      }
      left -= line.getBytes(StandardCharsets.UTF_8).length + 1;
    }
  }
}
