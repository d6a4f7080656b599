package dev.outpace.client.scheme;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import com.google.common.io.CharStreams;
import dev.outpace.coding.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads a YAML file that a user wrote, into a tree whose leaves are all text. */
public final class YamlFile {
  /** The parser's time grows with the square of a value's length. */
  private static final int MOST_BYTES = 1 << 20;

  /** Where spaces give a line its structure: around keys and items, and at its ends. */
  private static final Pattern SPACING =
      Pattern.compile(
          "(?m)(?:^|[\\[{,])[\\h-]*+(?:[\\w-]++\\h*+:\\h*+)?|(?<!\\h)\\h++(?=$|[\\]}])");

  private static final Pattern WIDE_SPACE = Pattern.compile("\\p{Zs}");

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([\\w-]++)}");

  /** Code points that are reserved for a program's own use, and so are in no text. */
  private static final char OPENS = '\uFDD0';

  private static final char CLOSES = '\uFDD1';

  private YamlFile() {}

  /**
   * The file's one document. A byte-order mark is heeded.
   *
   * @param example a line that such a file might hold, for the complaint about an empty one
   */
  public static JsonNode read(Path file, String example) throws IOException {
    return parse(text(file), file, example);
  }

  /**
   * As {@link #read}, but a word in braces is text wherever it stands. YAML would take the one in
   * {@code [e{edges}.yaml]} for a mapping.
   */
  public static JsonNode readWithPlaceholders(Path file, String example) throws IOException {
    return parse(PLACEHOLDER.matcher(text(file)).replaceAll(OPENS + "$1" + CLOSES), file, example);
  }

  /** A document that {@link #read} gives back as this tree. */
  public static String format(JsonNode tree) throws IOException {
    return YAMLMapper.builder()
        .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
        .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
        .build()
        .writeValueAsString(tree);
  }

  private static String withBraces(String text) {
    return text.replace(OPENS, '{').replace(CLOSES, '}');
  }

  private static JsonNode parse(String text, Path file, String example) throws IOException {
    try (YAMLParser parser = new YAMLFactory().createParser(withPlainSpaces(text))) {
      parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
      if (parser.nextToken() == null) {
        throw new BadInputException(file + " is empty; write lines such as '" + example + "'.");
      }
      JsonNode tree = tree(parser, file);
      if (parser.nextToken() != null) {
        throw new BadInputException(file + " holds several documents; give each its own file.");
      }
      return tree;
    } catch (JsonProcessingException e) {
      throw unreadable(file, e);
    }
  }

  /** Text that was copied from a web page has no-break spaces, which YAML takes for letters. */
  private static String withPlainSpaces(String text) {
    return SPACING
        .matcher(text)
        .replaceAll(spacing -> WIDE_SPACE.matcher(spacing.group()).replaceAll(" "));
  }

  private static String text(Path file) throws IOException {
    try (Reader reader = new UnicodeReader(new ByteArrayInputStream(content(file)))) {
      return CharStreams.toString(reader);
    } catch (CharacterCodingException e) {
      throw new BadInputException(file + " is not Unicode text; save it as UTF-8.", e);
    }
  }

  private static byte[] content(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(MOST_BYTES + 1);
      if (content.length > MOST_BYTES) {
        throw new BadInputException(
            "%s is past the limit of %s MiB for a YAML file; give a short file that refers to any data by its path."
                .formatted(file, MOST_BYTES >> 20));
      }
      return content;
    }
  }

  /** Keeps every value as it was typed: YAML's own rules would read 010 as 8, and off as false. */
  private static JsonNode tree(YAMLParser parser, Path file) throws IOException {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (parser.isCurrentAlias()) {
      throw new BadInputException(
          "%s uses the alias *%s; write the value out.".formatted(file, parser.getText()));
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      ObjectNode mapping = nodes.objectNode();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = withBraces(parser.currentName());
        parser.nextToken();
        mapping.set(key, tree(parser, file));
      }
      return mapping;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      ArrayNode list = nodes.arrayNode();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(tree(parser, file));
      }
      return list;
    }
    return nodes.textNode(
        parser.currentToken() == JsonToken.VALUE_NULL ? "" : withBraces(parser.getText()));
  }

  private static BadInputException unreadable(Path file, JsonProcessingException error) {

    JsonLocation at = error.getLocation();
    String problem =
        error
            .getOriginalMessage()
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith(" "))
            .collect(Collectors.joining(", "));
    String remedy =
        problem.startsWith("Duplicate field")
            ? "keep one of the two"
            : problem.contains("(TAB)")
                ? "use spaces in place of tabs"
                : "check the indentation, and put a space after each key's colon";
    return new BadInputException(
        "%s is not valid YAML%s (%s); %s."
            .formatted(file, at == null ? "" : " near line " + at.getLineNr(), problem, remedy),
        error);
  }
}
