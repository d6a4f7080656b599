package dev.outpace.client.files.safetensors;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outpace.client.files.dense.DenseArray;
import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Scales;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.input.TensorChoice;
import dev.outpace.client.files.text.Text;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one tensor of a safetensors file: a length, a JSON index, then little-endian values. */
public final class SafetensorsReader {
  /** The limit of the format's own library. */
  private static final int LONGEST_HEADER = 100_000_000;

  private static final Pattern START = Pattern.compile("(?s).{4}\\x00{4}\\{");

  /** Holds the mapper, so that only a file of this format pays for loading it. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
  }

  private SafetensorsReader() {}

  /**
   * Whether a file's first bytes, as Latin-1 text, are a length below 2^32 and the start of JSON.
   */
  public static boolean recognizes(String head) {
    return START.matcher(head).lookingAt();
  }

  public static Content open(Input archive) throws IOException {
    byte[] head = archive.bytes.head(Long.BYTES);
    long length =
        head.length < Long.BYTES
            ? -1
            : ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getLong();
    if (length < 0 || length > archive.bytes.size() - Long.BYTES) {
      throw archive.refuse(
          "is truncated or not safetensors: its header claims more than the file holds; copy or save it again");
    }
    if (length > LONGEST_HEADER) {
      throw damaged(archive, "length");
    }
    if (length > Text.LONGEST_LINE) {
      throw Text.tooLong(archive, "in its header");
    }
    JsonNode index = index(archive, (int) length);
    List<String> names = new ArrayList<>();
    index.fieldNames().forEachRemaining(names::add);
    names.remove("__metadata__");
    String name = TensorChoice.among(archive, "tensor", names);
    if (index.path(name).path("dtype").asText().matches("[IU]\\d+")) {
      Scales.notice(archive, name, names);
    }
    return tensor(
        archive.member("tensor", name, archive.bytes), index.path(name), Long.BYTES + length);
  }

  private static JsonNode index(Input archive, int length) throws IOException {
    byte[] header = archive.bytes.head(Long.BYTES + length);
    try {
      return Json.MAPPER.readTree(new String(header, Long.BYTES, length, StandardCharsets.UTF_8));
    } catch (JsonProcessingException e) {
      throw damaged(archive, "JSON");
    }
  }

  private static Content tensor(Input input, JsonNode entry, long dataStart) {
    Shape shape = Shape.of(input, sizes(input, entry, "shape"));
    String code = entry.path("dtype").asText();
    if (code.equals("C64")) {
      throw input.refuseComplex();
    }
    ElementType type =
        Stream.of(ElementType.values())
            .filter(known -> known.safetensorsCode.equals(code))
            .findAny()
            .orElseThrow(
                () ->
                    input.refuse(
                        "has the type %s; convert it to F32, F16, BF16 or an integer type",
                        Input.quote(code)));
    long[] span = sizes(input, entry, "data_offsets");
    if (span.length != 2
        || span[1] - span[0] != shape.values() * type.bytes
        || span[1] > Long.MAX_VALUE - dataStart) {
      throw damaged(input, "data_offsets");
    }
    DenseArray array =
        new DenseArray(input, dataStart + span[0], shape, type, ByteOrder.LITTLE_ENDIAN, false);
    return new Content(input, shape, "safetensors, " + type.label(), List.of(), array);
  }

  private static long[] sizes(Input input, JsonNode entry, String key) {
    JsonNode list = entry.path(key);
    if (!list.isArray()) {
      throw damaged(input, key);
    }
    long[] sizes = new long[list.size()];
    for (int i = 0; i < sizes.length; i++) {
      JsonNode size = list.path(i);
      if (!size.isIntegralNumber() || !size.canConvertToLong() || size.longValue() < 0) {
        throw damaged(input, key);
      }
      sizes[i] = size.longValue();
    }
    return sizes;
  }

  private static BadInputException damaged(Input input, String part) {
    return input.refuse("has a damaged safetensors header (no valid %s); save it again", part);
  }
}
