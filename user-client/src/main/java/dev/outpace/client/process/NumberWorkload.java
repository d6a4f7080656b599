package dev.outpace.client.process;

import com.google.common.primitives.Doubles;
import dev.outpace.client.MatrixSource;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A pool of whole or real vectors, with products in float64. */
final class NumberWorkload extends UserWorkload {
  private static final int POOL = 8;

  /** Whole pool entries are 1 or -1, so that combinations are int8 vectors. */
  private static final int LARGEST_WEIGHT = 15;

  /** A vector and the right answer to it. */
  interface Question {
    double[] x();

    /** How {@code y} differs from W x, if it does. */
    Optional<String> flaw(double[] y);
  }

  private final Field field;
  private final double[][] vectors;
  private final double[][] products;
  private final double[] rowNorms;

  private NumberWorkload(Field field, double[][] vectors, double[][] products, double[] rowNorms) {
    this.field = field;
    this.vectors = vectors;
    this.products = products;
    this.rowNorms = rowNorms;
  }

  static NumberWorkload multiplying(MatrixSource w, Field field, RandomGenerator random)
      throws IOException {
    double[][] vectors = new double[POOL][w.cols()];
    for (double[] vector : vectors) {
      Arrays.setAll(
          vector, col -> field == Field.INT ? 2 * random.nextInt(2) - 1 : random.nextGaussian());
    }
    double[][] products = new double[POOL][w.rows()];
    double[] rowNorms = new double[field == Field.REAL ? w.rows() : 0];
    w.read(
        (row, values) -> {
          for (int i = 0; i < POOL; i++) {
            products[i][row] = dot(values, vectors[i]);
          }
          if (field == Field.REAL) {
            rowNorms[row] = norm(values);
          }
          return true;
        });
    return new NumberWorkload(field, vectors, products, rowNorms);
  }

  static NumberWorkload from(UserOrder.Workload message, Field field) {
    return new NumberWorkload(
        field,
        arrays(message.getVectorsList()),
        arrays(message.getProductsList()),
        Doubles.toArray(message.getRowNormsList()));
  }

  @Override
  public UserOrder.Workload toMessage() {
    return UserOrder.Workload.newBuilder()
        .setField(field.label())
        .addAllVectors(messages(vectors))
        .addAllProducts(messages(products))
        .addAllRowNorms(Doubles.asList(rowNorms))
        .build();
  }

  @Override
  public int usualLanes(Scaling scaling, RandomGenerator random) {
    return NumberVectors.usualLanes(this, scaling, random);
  }

  @Override
  Vectors draw(Scaling scaling, int users, int lanes, RandomGenerator random) {
    return new NumberVectors(this, scaling, users, lanes, random);
  }

  /** Under the field real, an answer may err by {@code tolerance} × ‖w‖ ‖x‖. */
  Question question(double tolerance, RandomGenerator random) {
    double[] weights = new double[POOL];
    Arrays.setAll(
        weights,
        i ->
            field == Field.INT
                ? random.nextInt(-LARGEST_WEIGHT, LARGEST_WEIGHT + 1)
                : random.nextDouble(-1, 1));
    double[] vector = combine(vectors, weights);
    double slack = field == Field.REAL ? tolerance * norm(vector) : 0;
    return new Question() {
      @Override
      public double[] x() {
        return vector;
      }

      @Override
      public Optional<String> flaw(double[] y) {
        double[] expected = combine(products, weights);
        for (int row = 0; row < expected.length; row++) {
          double allowed = field == Field.REAL ? slack * rowNorms[row] : 0;
          if (!(Math.abs(y[row] - expected[row]) <= allowed)) {
            return Optional.of(Vectors.mismatch(row, y[row], expected[row]));
          }
        }
        return Optional.empty();
      }
    };
  }

  private static double[] combine(double[][] pool, double[] weights) {
    double[] sum = new double[pool[0].length];
    for (int i = 0; i < POOL; i++) {
      double[] member = pool[i];
      double weight = weights[i];
      for (int at = 0; at < sum.length; at++) {
        sum[at] += weight * member[at];
      }
    }
    return sum;
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < right.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  /** Falls back on a slow sum where squares overflow or vanish. */
  private static double norm(double[] values) {
    double squares = dot(values, values);
    return squares > 1e-200 && squares < 1e200
        ? Math.sqrt(squares)
        : Arrays.stream(values).reduce(0, Math::hypot);
  }

  private static double[][] arrays(List<UserOrder.Numbers> messages) {
    return messages.stream().map(m -> Doubles.toArray(m.getValuesList())).toArray(double[][]::new);
  }

  private static List<UserOrder.Numbers> messages(double[][] arrays) {
    return Arrays.stream(arrays)
        .map(values -> UserOrder.Numbers.newBuilder().addAllValues(Doubles.asList(values)).build())
        .toList();
  }
}
