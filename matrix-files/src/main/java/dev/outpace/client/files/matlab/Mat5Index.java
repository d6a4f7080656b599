package dev.outpace.client.files.matlab;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Variables;
import dev.outpace.coding.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.ZipException;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/**
 * Finds the variables of a MAT-file of versions 5 to 7. The file is a series of tagged elements,
 * each an array or a compressed array, and an array is a series of tagged elements again.
 *
 * <p>The MAT File Library parses the file's header and the tags. Its reader of whole files is not
 * used: that holds a variable in memory, and refuses sparse logical matrices such as the
 * parity-check matrices of LDPC codes.
 */
public final class Mat5Index {
  /** MATLAB's names have up to 63 letters. A longer name, or list of sizes or fields, is damage. */
  private static final int LONGEST_LABEL = 1 << 16;

  private static final int COMPLEX_FLAG = 0x800;
  private static final int LOGICAL_FLAG = 0x200;

  private final Input input;
  private final ByteOrder order;
  private final Variables variables;

  private Mat5Index(Input input, ByteOrder order) {
    this.input = input;
    this.order = order;
    this.variables = new Variables(input);
  }

  /** Whether a file's first bytes, as Latin-1 text, are those of this format. */
  public static boolean recognizes(String head) {
    return head.startsWith("MATLAB 5.0 MAT-file");
  }

  public static Content open(Input input) throws IOException {
    try {
      Mat5File header;
      long at;
      try (Source file = source(input.bytes.openAt(0), ByteOrder.nativeOrder())) {
        header = Mat5File.readFileHeader(file);
        at = file.getPosition();
      }
      Mat5Index index = new Mat5Index(input, header.getByteOrder());
      while (at < input.bytes.size()) {
        Element element = Element.at(input, at, index.order);
        // The subsystem holds the contents of MATLAB's objects, and is no variable.
        if (at != header.getSubsysOffset()) {
          index.addVariable(element, at);
        }
        at = element.next();
      }
      return index.variables.open();
    } catch (BadInputException e) {
      throw e;
    } catch (EOFException | ZipException | IllegalArgumentException e) {
      throw damaged(input);
    }
  }

  static BadInputException damaged(Input input) {
    return input.refuse("is a truncated or damaged MATLAB file; copy or save it again");
  }

  static Source source(InputStream in, ByteOrder order) {
    return Sources.wrapInputStream(in).order(order);
  }

  /** The library reports a tag whose length does not fit its type as a plain IOException. */
  static Mat5Tag tag(Source source) throws IOException {
    try {
      return Mat5Tag.readTag(source);
    } catch (IOException e) {
      throw e.getMessage() != null && e.getMessage().startsWith("Found invalid")
          ? new EOFException(e.getMessage())
          : e;
    }
  }

  private void addVariable(Element element, long at) throws IOException {
    VariableLocation storage =
        element.type() == Mat5Type.Compressed
            ? new VariableLocation(element.offset(), true)
            : new VariableLocation(at, false);
    try (Source source = source(storage.open(input), order)) {
      addArray(source, storage, "", 0);
    }
  }

  /**
   * Adds the array that starts here.
   *
   * @param fieldName its name if it is a field of a struct, since it then has none of its own
   * @return the position in the source at which it ends
   */
  private long addArray(Source source, VariableLocation storage, String fieldName, int depth)
      throws IOException {
    Mat5Tag tag = tag(source);
    long end = source.getPosition() + Integer.toUnsignedLong(tag.getNumBytes());
    if (tag.getType() != Mat5Type.Matrix) {
      throw damaged(input);
    }
    if (tag.getNumBytes() == 0) {
      variables.addUnreadable(fieldName, "empty");
      return end;
    }
    int flags = integers(source, 1)[0];
    MatlabType type = MatlabType.fromId(flags & 0xff);
    long[] sizes =
        type == MatlabType.Opaque
            ? new long[0]
            : IntStream.of(integers(source, 2)).mapToLong(Integer::toUnsignedLong).toArray();
    String name = fieldName + text(label(source).array());
    switch (type) {
      case Character -> variables.addNotData(name, "text");
      case Function -> variables.addNotData(name, "a function");
      case Cell -> variables.addUnreadable(name, "a cell array");
      case Object, Opaque -> variables.addUnreadable(name, "an object, such as a table or string");
      case Structure -> {
        if (depth < Variables.DEEPEST && LongStream.of(sizes).allMatch(size -> size == 1)) {
          addFields(source, storage, name, depth);
        } else {
          variables.addUnreadable(name, "a struct array");
        }
      }
      default -> {
        if ((flags & COMPLEX_FLAG) != 0) {
          variables.addComplex(name);
        } else {
          boolean logical = (flags & LOGICAL_FLAG) != 0;
          variables.add(
              name,
              new Mat5Matrix(storage, source.getPosition(), end, order, type, logical, sizes));
        }
      }
    }
    return end;
  }

  /** Offers each field of a struct as a variable, as in Problem.A. */
  private void addFields(Source source, VariableLocation storage, String struct, int depth)
      throws IOException {
    int nameLength = integers(source, 1)[0];
    byte[] names = label(source).array();
    if (names.length > 0 && (nameLength < 1 || names.length % nameLength != 0)) {
      throw damaged(input);
    }
    for (int at = 0; at < names.length; at += nameLength) {
      String field = text(Arrays.copyOfRange(names, at, at + nameLength));
      long end = addArray(source, storage, struct + "." + field, depth + 1);
      if (end < source.getPosition()) {
        throw damaged(input);
      }
      source.skip(end - source.getPosition());
    }
  }

  private int[] integers(Source source, int fewest) throws IOException {
    ByteBuffer bytes = label(source);
    int[] values = new int[bytes.remaining() / Integer.BYTES];
    if (values.length < fewest) {
      throw damaged(input);
    }
    bytes.asIntBuffer().get(values);
    return values;
  }

  /** The content of an element that describes an array. */
  private ByteBuffer label(Source source) throws IOException {
    Mat5Tag tag = tag(source);
    if (tag.getNumBytes() < 0 || tag.getNumBytes() > LONGEST_LABEL) {
      throw damaged(input);
    }
    ByteBuffer bytes = ByteBuffer.allocate(tag.getNumBytes()).order(order);
    source.readByteBuffer(bytes);
    source.skip(tag.getPadding());
    return bytes.rewind();
  }

  /** A name, which ends at the first zero byte. */
  static String text(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
  }
}
