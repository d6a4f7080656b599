package dev.outpace.lab.experiment;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.util.SplittableRandom;

/** A W that is drawn from a seed whenever it is read: bits, int8 values, or reals from -1 to 1. */
record RandomMatrix(int rows, int cols, Field field, long seed) implements MatrixSource {
  @Override
  public void read(RowVisitor visitor) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    double[] values = new double[cols];
    for (int row = 0; row < rows; row++) {
      fill(values, random);
      if (!visitor.visit(row, values)) {
        return;
      }
    }
  }

  private void fill(double[] values, SplittableRandom random) {
    if (field == Field.GF2) {
      for (int from = 0; from < cols; from += Integer.SIZE) {
        int bits = random.nextInt();
        for (int col = from; col < Math.min(cols, from + Integer.SIZE); col++) {
          values[col] = bits >>> col & 1;
        }
      }
    } else {
      for (int col = 0; col < cols; col++) {
        values[col] = field == Field.INT ? (byte) random.nextInt() : random.nextDouble(-1, 1);
      }
    }
  }
}
