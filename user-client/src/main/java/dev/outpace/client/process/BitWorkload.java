package dev.outpace.client.process;

import com.google.common.primitives.Longs;
import dev.outpace.client.MatrixSource;
import dev.outpace.coding.matrix.BitMatrix;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A pool of 64 vectors over GF(2). Requests are drawn and checked a word at a time, so that the
 * harness costs far less than the cluster that it measures.
 */
final class BitWorkload extends UserWorkload {
  private final UserOrder.Workload message;
  private final int cols;
  private final long[][] vectors;
  private final long[][] products;

  BitWorkload(UserOrder.Workload message) {
    this.message = message;
    this.cols = message.getVectorBitsCount();
    this.vectors = packed(Longs.toArray(message.getVectorBitsList()));
    this.products = packed(Longs.toArray(message.getProductBitsList()));
  }

  static BitWorkload multiplying(MatrixSource w, RandomGenerator random) throws IOException {
    long[] vectors = random.longs(w.cols()).toArray();
    long[] products = new long[w.rows()];
    w.read(
        (row, values) -> {
          long sum = 0;
          for (int col = 0; col < vectors.length; col++) {
            sum ^= vectors[col] * (long) values[col];
          }
          products[row] = sum;
          return true;
        });
    return new BitWorkload(
        UserOrder.Workload.newBuilder()
            .setField(Field.GF2.label())
            .addAllVectorBits(Longs.asList(vectors))
            .addAllProductBits(Longs.asList(products))
            .build());
  }

  /**
   * From a word for each entry, in which bit b belongs to member b, to the words of each member.
   */
  private static long[][] packed(long[] entries) {
    long[][] pool = new long[Long.SIZE][(entries.length + Long.SIZE - 1) / Long.SIZE];
    for (int member = 0; member < Long.SIZE; member++) {
      for (int at = 0; at < entries.length; at++) {
        pool[member][at / Long.SIZE] |= (entries[at] >>> member & 1) << at;
      }
    }
    return pool;
  }

  @Override
  public UserOrder.Workload toMessage() {
    return message;
  }

  @Override
  public int usualLanes(Scaling scaling, RandomGenerator random) {
    return 1;
  }

  @Override
  Vectors draw(Scaling scaling, int users, int lanes, RandomGenerator random) {
    long[] choices = random.longs(users).toArray();
    BitMatrix x = new BitMatrix(users, cols);
    for (int user = 0; user < users; user++) {
      long[] sum = sum(vectors, choices[user]);
      System.arraycopy(sum, 0, x.words(), user * x.stride(), sum.length);
    }
    return new Vectors() {
      @Override
      public Matrix x() {
        return x;
      }

      @Override
      public Optional<String> flaw(Matrix y) {
        return compare((BitMatrix) y, choices);
      }
    };
  }

  private Optional<String> compare(BitMatrix y, long[] choices) {
    for (int user = 0; user < choices.length; user++) {
      long[] expected = sum(products, choices[user]);
      for (int word = 0; word < expected.length; word++) {
        long difference = expected[word] ^ y.words()[user * y.stride() + word];
        if (difference != 0) {
          int bit = Long.numberOfTrailingZeros(difference);
          int right = (int) (expected[word] >>> bit & 1);
          return Optional.of(Vectors.mismatch(word * Long.SIZE + bit, 1 - right, right));
        }
      }
    }
    return Optional.empty();
  }

  private static long[] sum(long[][] pool, long chosen) {
    long[] sum = new long[pool[0].length];
    for (long left = chosen; left != 0; left &= left - 1) {
      long[] member = pool[Long.numberOfTrailingZeros(left)];
      for (int word = 0; word < sum.length; word++) {
        sum[word] ^= member[word];
      }
    }
    return sum;
  }
}
