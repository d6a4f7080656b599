package dev.outpace.client.process;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.numbers.Field;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Fresh vectors whose products with W are known. Plain loops, which share nothing with the kernels
 * and codes, multiply W by a small pool of random vectors once. By linearity, any combination of
 * the pool then has the same combination of those products as its answer.
 */
public sealed interface Workload permits BitWorkload, NumberWorkload {
  /** A vector and the right answer to it. */
  interface Question {
    void writeTo(double[] x);

    /** How {@code y} differs from W x, if it does. */
    Optional<String> flaw(double[] y);
  }

  Question draw(RandomGenerator random);

  UserOrder.Workload toMessage();

  /** Reads W once. */
  static Workload of(MatrixSource w, Field field, RandomGenerator random) throws IOException {
    return field == Field.GF2 ? BitWorkload.of(w, random) : NumberWorkload.of(w, field, random);
  }

  static Workload from(UserOrder.Workload message) {
    Field field = Field.parse(message.getField());
    return field == Field.GF2 ? BitWorkload.from(message) : NumberWorkload.from(message, field);
  }

  /** The sentence for an entry that is not what it should be. */
  static String mismatch(int row, double got, double expected) {
    return "Row " + (row + 1) + " of y is " + got + ", but the plain product is " + expected + ".";
  }
}
