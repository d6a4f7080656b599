package dev.outpace.coordinator.storage;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.random.RandomGenerator;

/** Secret random numbers, fetched many at a time since each fetch is slow. For one thread. */
final class BulkSecret implements RandomGenerator {
  private final SecureRandom source = new SecureRandom();
  private final ByteBuffer bytes = ByteBuffer.allocate(4096).position(4096);

  @Override
  public int nextInt() {
    if (!bytes.hasRemaining()) {
      source.nextBytes(bytes.clear().array());
    }
    return bytes.getInt();
  }

  @Override
  public long nextLong() {
    return ((long) nextInt() << Integer.SIZE) | Integer.toUnsignedLong(nextInt());
  }
}
