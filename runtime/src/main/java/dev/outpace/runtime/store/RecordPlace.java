package dev.outpace.runtime.store;

import java.util.zip.CRC32C;

/**
 * Where a record's message lies in its file. The checksums in a file run on from record to record,
 * so this holds one of the message alone, with which it can be read again out of order.
 */
public record RecordPlace(long offset, int length, int checksum) {
  static RecordPlace of(long offset, byte[] message) {
    return new RecordPlace(offset, message.length, checksum(message));
  }

  static int checksum(byte[] message) {
    CRC32C checksum = new CRC32C();
    checksum.update(message);
    return (int) checksum.getValue();
  }
}
