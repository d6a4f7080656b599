package dev.outpace.client.process;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.util.random.RandomGenerator;

/**
 * Fresh vectors whose products with W are known. Plain loops, which share nothing with the kernels
 * and codes, multiply W by a small pool of random vectors once. By linearity, any combination of
 * the pool then has the same combination of those products as its answer.
 */
public abstract sealed class UserWorkload permits BitWorkload, NumberWorkload {
  UserWorkload() {}

  /** Reads W once. */
  public static UserWorkload of(MatrixSource w, Field field, RandomGenerator random)
      throws IOException {
    return field == Field.GF2
        ? BitWorkload.multiplying(w, random)
        : NumberWorkload.multiplying(w, field, random);
  }

  static UserWorkload from(UserOrder.Workload message) {
    Field field = Field.parse(message.getField());
    return field == Field.GF2 ? new BitWorkload(message) : NumberWorkload.from(message, field);
  }

  public abstract UserOrder.Workload toMessage();

  /** How many rows of a query one of these vectors usually takes. */
  public abstract int usualLanes(Scaling scaling, RandomGenerator random);

  /** A vector for each user, of exactly this many lanes. */
  abstract Vectors draw(Scaling scaling, int users, int lanes, RandomGenerator random);
}
