package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Matrix;

/** How to decode one erasure pattern, for any number of columns. Safe for many threads. */
public interface DecodingPlan {
  /**
   * Recovers every source row, padding included.
   *
   * @param received the rows of the planned symbols, in the planned order; left unchanged
   */
  Matrix apply(Matrix received);

  /**
   * As {@link #apply}, with a row for each vector on both sides, which is how products travel. If
   * nothing is to be done, the result may be {@code received} itself.
   */
  Matrix applyTransposed(Matrix received);

  /**
   * What {@link #apply} runs, such as "inactivation"; "none" if there is no code. Ask after
   * applying, as a decoder that meets wrong products may turn to another.
   */
  String algorithm();

  /** Field operations spent on making this plan. */
  long planOperations();

  /** Field operations that {@link #apply} spends on each column. */
  long columnOperations();
}
