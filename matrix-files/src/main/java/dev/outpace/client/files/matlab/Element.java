package dev.outpace.client.files.matlab;

import dev.outpace.client.files.dense.ElementType;
import dev.outpace.client.files.dense.ValueStream;
import dev.outpace.client.files.input.Input;
import java.io.IOException;
import java.nio.ByteOrder;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Source;

/**
 * A tagged element of a MAT-file, which is known to lie within the file.
 *
 * @param offset the byte at which its content starts
 * @param next the byte at which the following element starts
 */
record Element(Mat5Type type, long offset, long bytes, long next) {
  static Element at(Input input, long at, ByteOrder order) throws IOException {
    try (Source source = Mat5Index.source(input.bytes.openAt(at), order)) {
      Mat5Tag tag = Mat5Index.tag(source);
      long offset = at + source.getPosition();
      long bytes = Integer.toUnsignedLong(tag.getNumBytes());
      if (offset + bytes > input.bytes.size()) {
        throw Mat5Index.damaged(input);
      }
      return new Element(
          tag.getType(), offset, bytes, offset + bytes + Math.max(0, tag.getPadding()));
    }
  }

  /** An element whose length need not fit its type, which the library would refuse. */
  static Element ofAnyLength(Input input, long at, ByteOrder order) throws IOException {
    try (Source source = Mat5Index.source(input.bytes.openAt(at), order)) {
      // A tag of up to four bytes of content has their number in the high half of its first word.
      int word = source.readInt();
      long bytes = word >>> 16 != 0 ? word >>> 16 : Integer.toUnsignedLong(source.readInt());
      long offset = at + source.getPosition();
      if (offset + bytes > input.bytes.size()) {
        throw Mat5Index.damaged(input);
      }
      return new Element(Mat5Type.fromId(word & 0xffff), offset, bytes, offset + bytes);
    }
  }

  /** The type of its values, which may be narrower than the array's class. */
  ElementType valueType(Input input) {
    return switch (type) {
      case Int8 -> ElementType.INT8;
      case UInt8 -> ElementType.UINT8;
      case Int16 -> ElementType.INT16;
      case UInt16 -> ElementType.UINT16;
      case Int32 -> ElementType.INT32;
      case UInt32 -> ElementType.UINT32;
      case Int64 -> ElementType.INT64;
      case UInt64 -> ElementType.UINT64;
      case Single -> ElementType.FLOAT32;
      case Double -> ElementType.FLOAT64;
      default -> throw Mat5Index.damaged(input);
    };
  }

  ValueStream values(Input input, ByteOrder order) throws IOException {
    return new ValueStream(input, offset, bytes / type.bytes(), valueType(input), order);
  }
}
