package dev.outpace.coding.matrix;

import java.util.function.BooleanSupplier;

/** One batch against one shard. Nothing is computed until asked for. Safe for many threads. */
public interface Multiplication {
  /**
   * The products with the shard's rows from {@code from} up to but not including {@code to}, as a
   * new matrix with one row for each user.
   */
  default Matrix rows(int from, int to) {
    return rows(from, to, () -> true);
  }

  /** The same, but once {@code goOn} says no between two panels, only the products so far. */
  Matrix rows(int from, int to, BooleanSupplier goOn);
}
