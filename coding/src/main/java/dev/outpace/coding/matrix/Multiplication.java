package dev.outpace.coding.matrix;

/** One batch against one shard. Nothing is computed until asked for. Safe for many threads. */
public interface Multiplication {
  /**
   * The products with the shard's rows from {@code from} up to but not including {@code to}, as a
   * new matrix with one row for each user.
   */
  Matrix rows(int from, int to);
}
