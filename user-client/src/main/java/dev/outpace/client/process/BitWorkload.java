package dev.outpace.client.process;

import com.google.common.primitives.Longs;
import dev.outpace.client.MatrixSource;
import dev.outpace.coding.numbers.Field;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A pool of 64 vectors over GF(2). Bit b of every word belongs to vector b. */
final class BitWorkload implements Workload {
  private final long[] vectors;
  private final long[] products;

  private BitWorkload(long[] vectors, long[] products) {
    this.vectors = vectors;
    this.products = products;
  }

  static BitWorkload of(MatrixSource w, RandomGenerator random) throws IOException {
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
    return new BitWorkload(vectors, products);
  }

  static BitWorkload from(UserOrder.Workload message) {
    return new BitWorkload(
        Longs.toArray(message.getVectorBitsList()), Longs.toArray(message.getProductBitsList()));
  }

  @Override
  public UserOrder.Workload toMessage() {
    return UserOrder.Workload.newBuilder()
        .setField(Field.GF2.label())
        .addAllVectorBits(Longs.asList(vectors))
        .addAllProductBits(Longs.asList(products))
        .build();
  }

  @Override
  public Question draw(RandomGenerator random) {
    long chosen = random.nextLong();
    return new Question() {
      @Override
      public void writeTo(double[] x) {
        for (int col = 0; col < x.length; col++) {
          x[col] = Long.bitCount(vectors[col] & chosen) & 1;
        }
      }

      @Override
      public Optional<String> flaw(double[] y) {
        for (int row = 0; row < products.length; row++) {
          int expected = Long.bitCount(products[row] & chosen) & 1;
          if (y[row] != expected) {
            return Optional.of(Workload.mismatch(row, y[row], expected));
          }
        }
        return Optional.empty();
      }
    };
  }
}
