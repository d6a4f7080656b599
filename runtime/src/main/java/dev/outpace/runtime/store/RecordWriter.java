package dev.outpace.runtime.store;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;

/**
 * Writes the checksummed records of a model or shard file; docs/reference/storage.md gives the
 * format.
 */
public final class RecordWriter {
  static final long MAGIC = 0x4F55545041434500L;

  /** The format of new models, shards and checks, which release 0.2.0 reads too. */
  public static final int FORMAT = 2;

  /** The latest format of models and shards. Only private ones have it. */
  public static final int LATEST_FORMAT = 3;

  static final int PREAMBLE_BYTES = 16;
  static final int BYTES_BEFORE_MESSAGE = 8;
  static final int BYTES_AFTER_MESSAGE = 4;

  private final DataOutputStream out;
  private final CRC32C checksum = new CRC32C();
  private byte[] bytes = {};
  private long offset = PREAMBLE_BYTES;

  /** Starts a file of the given format version. */
  public RecordWriter(OutputStream stream, int format) throws IOException {
    out = new DataOutputStream(stream);
    out.writeLong(MAGIC);
    out.writeInt(format);
    out.writeInt(~format);
  }

  public RecordPlace write(MessageLite message) throws IOException {
    int length = message.getSerializedSize();
    bytes = bytes.length < length ? new byte[length] : bytes;
    message.writeTo(CodedOutputStream.newInstance(bytes, 0, length));
    // The checksum runs on from record to record, so that records out of order are caught too.
    checksum.update(bytes, 0, length);
    out.writeInt(length);
    out.writeInt(~length);
    out.write(bytes, 0, length);
    out.writeInt((int) checksum.getValue());
    RecordPlace place = RecordPlace.of(offset + BYTES_BEFORE_MESSAGE, bytes, length);
    offset = place.offset() + length + BYTES_AFTER_MESSAGE;
    return place;
  }
}
