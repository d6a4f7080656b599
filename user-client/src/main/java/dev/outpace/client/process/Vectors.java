package dev.outpace.client.process;

import dev.outpace.coding.matrix.Matrix;
import java.util.Optional;

/** One query's share of a request: a fresh vector for each of its users, ready to send. */
interface Vectors {
  Matrix x();

  /** The first way in which an answer of the right shape differs from the plain products. */
  Optional<String> flaw(Matrix y);

  /** The sentence for an entry that is not what it should be. */
  static String mismatch(int row, double got, double expected) {
    return "Row " + (row + 1) + " of y is " + got + ", but the plain product is " + expected + ".";
  }
}
