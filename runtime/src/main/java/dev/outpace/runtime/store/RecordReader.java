package dev.outpace.runtime.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.runtime.Limits;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads what {@link RecordWriter} wrote, and notices damage. */
public final class RecordReader implements Closeable {
  private final Path file;
  private final int latestFormat;
  private final DataInputStream in;
  private final CRC32C checksum = new CRC32C();
  private final long fileBytes;
  private long offset = RecordWriter.PREAMBLE_BYTES;
  private @Nullable RecordPlace last;

  public RecordReader(Path file) throws IOException {
    this(file, RecordWriter.LATEST_FORMAT);
  }

  /** For a kind of file whose formats are numbered apart from those of models and shards. */
  public RecordReader(Path file, int latestFormat) throws IOException {
    this.latestFormat = latestFormat;
    this.file = file;
    this.fileBytes = Files.size(file);
    this.in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
  }

  public <T> T read(Parser<T> parser) throws IOException {
    try {
      if (last == null) {
        readPreamble();
      }
      int length = readGuardedInt();
      if (length < 0 || length > Limits.MESSAGE_BYTES) {
        throw new DamagedFileException(file, "a record has an impossible length");
      }
      offset += RecordWriter.BYTES_BEFORE_MESSAGE;
      if (length > fileBytes - offset) {
        throw new EOFException();
      }
      byte[] bytes = new byte[length];
      in.readFully(bytes);
      checksum.update(bytes);
      if (in.readInt() != (int) checksum.getValue()) {
        throw new DamagedFileException(file, "a checksum does not match");
      }
      last = RecordPlace.of(offset, bytes, length);
      offset += length + RecordWriter.BYTES_AFTER_MESSAGE;
      return parse(bytes, parser);
    } catch (EOFException e) {
      throw new DamagedFileException(file, "it is cut short");
    } catch (InvalidProtocolBufferException e) {
      throw new DamagedFileException(file, "a record cannot be parsed");
    }
  }

  /** Of the record that was read last. */
  public RecordPlace lastPlace() {
    return Objects.requireNonNull(last, "no record has been read");
  }

  /** The message keeps the array, which saves copying a strip's entries. */
  static <T> T parse(byte[] bytes, Parser<T> parser) throws InvalidProtocolBufferException {
    CodedInputStream input = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
    input.enableAliasing(true);
    return parser.parseFrom(input);
  }

  private void readPreamble() throws IOException {
    if (in.readLong() != RecordWriter.MAGIC) {
      throw new DamagedFileException(file, "it does not start as an Outpace file does");
    }
    int format = readGuardedInt();
    if (format < 1 || format > latestFormat) {
      throw new NewerFormatException(file, Integer.toString(format));
    }
  }

  /** A number followed by its complement, which tells damage from a later format. */
  private int readGuardedInt() throws IOException {
    int value = in.readInt();
    if (in.readInt() != ~value) {
      throw new DamagedFileException(file, "a header field is corrupt");
    }
    return value;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
