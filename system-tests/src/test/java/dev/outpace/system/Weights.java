package dev.outpace.system;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ValueType;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** A seeded W that is made row by row, and its schoolbook products. */
record Weights(Field field, int rows, int cols, long seed) implements MatrixSource {
  @Override
  public void read(RowVisitor visitor) throws IOException {
    int row = 0;
    while (row < rows && visitor.visit(row, values(seed * 1_000_003 + row))) {
      row++;
    }
  }

  double[][] vectors(int count) {
    double[][] vectors = new double[count][];
    Arrays.setAll(vectors, i -> values(-1 - seed * 1_000_003 - i));
    return vectors;
  }

  double[][] times(double[][] vectors) {
    double[][] y = new double[vectors.length][rows];
    for (int row = 0; row < rows; row++) {
      double[] w = values(seed * 1_000_003 + row);
      for (int vector = 0; vector < vectors.length; vector++) {
        double sum = 0;
        for (int col = 0; col < cols; col++) {
          sum += w[col] * vectors[vector][col];
        }
        y[vector][row] = field == Field.GF2 ? sum % 2 : sum;
      }
    }
    return y;
  }

  Path save(Path file) throws IOException {
    MatrixFiles.write(file, this, ValueType.of(field), false);
    return file;
  }

  Path saveVectors(Path file, int count) throws IOException {
    MatrixFiles.write(file, MatrixFiles.ofColumns(vectors(count)), ValueType.of(field), false);
    return file;
  }

  /** Bits, or the whole range of int8. The generator is that of the stored fixture too. */
  private double[] values(long stream) {
    Random random = new Random(stream * 0x9E3779B97F4A7C15L);
    double[] values = new double[cols];
    int bits = 0;
    for (int col = 0; col < cols; col++) {
      if (field == Field.GF2) {
        bits = col % 32 == 0 ? random.nextInt() : bits >>> 1;
        values[col] = bits & 1;
      } else {
        values[col] = random.nextInt(256) - 128;
      }
    }
    return values;
  }
}
