package dev.outpace.client.files.numpy;

import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.input.Input;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Python dictionary that starts a {@code .npy} file. It is matched as text, never evaluated.
 */
final class NpyHeader {
  static final String MAGIC = "\u0093NUMPY";

  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE = entry("descr", "(?:['\"]([<>|=]?)([^'\"]*+)['\"]|\\[)");
  private static final Pattern ORDER = entry("fortran_order", "(True|False)");
  private static final Pattern SHAPE = entry("shape", "\\(([^()]*+)\\)");

  /** The byte at which the values start. */
  final int end;

  private final Input input;
  private final String dictionary;

  private NpyHeader(Input input, String dictionary, int end) {
    this.input = input;
    this.dictionary = dictionary;
    this.end = end;
  }

  static NpyHeader of(Input input) throws IOException {
    byte[] head = input.bytes.head(12 + LONGEST);
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (head.length < 12) {
      throw truncated(input);
    }
    if (!text.startsWith(MAGIC)) {
      throw input.refuse("is not a NumPy array; save it with numpy.save");
    }
    if (head[6] < 1 || head[6] > 3) {
      throw input.refuse(
          "is in version %d of the .npy format, and 1 to 3 can be read; save it as one of those",
          head[6] & 0xff);
    }
    ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    long end =
        head[6] == 1 ? 10L + fields.getChar(8) : 12 + Integer.toUnsignedLong(fields.getInt(8));
    if (end > head.length) {
      throw end > input.bytes.size() ? truncated(input) : damaged(input, "length");
    }
    return new NpyHeader(input, text.substring(10, (int) end), (int) end);
  }

  ElementType type() {
    @Nullable String code = find(TYPE, "descr").group(2);
    if (code == null) {
      throw input.refuse("holds records with named fields; save a plain array of numbers");
    }
    for (ElementType type : ElementType.values()) {
      if (type != ElementType.BFLOAT16 && type.numpyCode.equals(code)) {
        return type;
      }
    }
    if (code.startsWith("c")) {
      throw input.refuseComplex();
    }
    // The format has no code for the types that other packages add, so NumPy saves bare bytes.
    if (code.equals("V2") || code.equals("V1")) {
      throw input.refuse(
          "holds values of the unnamed type %s, probably %s from JAX or ml_dtypes; convert the array with .astype('float32') before you save it",
          Input.quote(code), code.equals("V2") ? "bfloat16" : "float8 or int4");
    }
    String held =
        switch (code.isEmpty() ? ' ' : code.charAt(0)) {
          case 'O' -> "pickled Python objects, which are never loaded";
          case 'U', 'S' -> "text";
          case 'M', 'm' -> "dates or times";
          default -> "values of the type " + Input.quote(code);
        };
    throw input.refuse(
        "holds %s; save an array of bool, integers or float16 to float64 instead", held);
  }

  ByteOrder order() {
    return ">".equals(find(TYPE, "descr").group(1))
        ? ByteOrder.BIG_ENDIAN
        : ByteOrder.LITTLE_ENDIAN;
  }

  boolean fortranOrder() {
    return find(ORDER, "fortran_order").group(1).equals("True");
  }

  long[] sizes() {
    List<String> sizes =
        Stream.of(find(SHAPE, "shape").group(1).split(",", -1))
            .map(String::strip)
            .filter(size -> !size.isEmpty())
            .toList();
    // Python 2 wrote an L after each size.
    if (!sizes.stream().allMatch(size -> size.matches("\\d{1,18}L?"))) {
      throw damaged(input, "shape");
    }
    return sizes.stream().mapToLong(size -> Long.parseLong(size.replace("L", ""))).toArray();
  }

  private static Pattern entry(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value);
  }

  private Matcher find(Pattern pattern, String key) {
    Matcher matcher = pattern.matcher(dictionary);
    if (!matcher.find()) {
      throw damaged(input, key);
    }
    return matcher;
  }

  private static BadInputException truncated(Input input) {
    return input.refuse("is truncated: it ends inside its header; copy or save it again");
  }

  private static BadInputException damaged(Input input, String part) {
    return input.refuse("has a damaged .npy header (no valid %s); save it again", part);
  }
}
