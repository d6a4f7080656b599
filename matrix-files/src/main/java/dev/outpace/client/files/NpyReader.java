package dev.outpace.client.files;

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

/** Reads NumPy's {@code .npy}, versions 1 to 3. The header is matched as text, never evaluated. */
final class NpyReader {
  static final String MAGIC = "\u0093NUMPY";

  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE = entry("descr", "(?:['\"]([<>|=]?)([^'\"]*+)['\"]|\\[)");
  private static final Pattern ORDER = entry("fortran_order", "(True|False)");
  private static final Pattern SHAPE = entry("shape", "\\(([^()]*+)\\)");

  private NpyReader() {}

  static MatrixFile open(Input input) throws IOException {
    byte[] head = input.bytes.head(12 + LONGEST_HEADER);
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
    String header = text.substring(10, (int) end);
    Matcher descr = find(input, TYPE, header, "descr");
    ElementType type = type(input, descr.group(2));
    boolean big = descr.group(1).equals(">");
    boolean fortran = find(input, ORDER, header, "fortran_order").group(1).equals("True");
    Shape shape = Shape.of(input, sizes(input, find(input, SHAPE, header, "shape").group(1)));
    DenseArray array =
        new DenseArray(
            input, end, shape, type, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, fortran);
    long extra = input.bytes.size() - end - array.byteSize();
    if (extra > 0) {
      input.notice("skipped " + extra + " bytes after the array");
    }
    String format =
        "NumPy, " + type.label() + (big ? ", big-endian" : "") + (fortran ? ", Fortran order" : "");
    return new MatrixFile(input, shape, format, List.of(), array);
  }

  private static Pattern entry(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value);
  }

  private static Matcher find(Input input, Pattern pattern, String header, String key) {
    Matcher matcher = pattern.matcher(header);
    if (!matcher.find()) {
      throw damaged(input, key);
    }
    return matcher;
  }

  private static ElementType type(Input input, @Nullable String code) {
    if (code == null) {
      throw input.refuse("holds records with named fields; save a plain array of numbers");
    }
    for (ElementType type : ElementType.values()) {
      if (type != ElementType.BFLOAT16 && type.numpyCode.equals(code)) {
        return type;
      }
    }
    String held =
        switch (code.isEmpty() ? ' ' : code.charAt(0)) {
          case 'O' -> "pickled Python objects, which are never loaded";
          case 'c' -> "complex numbers";
          case 'U', 'S' -> "text";
          case 'M', 'm' -> "dates or times";
          default -> "values of the type " + Input.quote(code);
        };
    throw input.refuse(
        "holds %s; save an array of bool, integers or float16 to float64 instead", held);
  }

  private static long[] sizes(Input input, String tuple) {
    // Python 2 wrote an L after each size.
    List<String> sizes =
        Stream.of(tuple.split(",", -1)).map(String::strip).filter(size -> !size.isEmpty()).toList();
    if (!sizes.stream().allMatch(size -> size.matches("\\d{1,18}L?"))) {
      throw damaged(input, "shape");
    }
    return sizes.stream().mapToLong(size -> Long.parseLong(size.replace("L", ""))).toArray();
  }

  private static BadInputException truncated(Input input) {
    return input.refuse("is truncated: it ends inside its header; copy or save it again");
  }

  private static BadInputException damaged(Input input, String part) {
    return input.refuse("has a damaged .npy header (no valid %s); save it again", part);
  }
}
