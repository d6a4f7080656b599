package dev.outpace.runtime.store;

import java.util.zip.CRC32C;

/**
 * Where a record's message lies in its file. The checksums in a file run on from record to record,
 * so this holds one of the message alone, with which it can be read again out of order.
 */
public record RecordPlace(long offset, int length, int checksum) {
  static RecordPlace of(long offset, byte[] message, int length) {
    return new RecordPlace(offset, length, checksum(message, length));
  }

  static int checksum(byte[] message, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(message, 0, length);
    return (int) checksum.getValue();
  }
}
