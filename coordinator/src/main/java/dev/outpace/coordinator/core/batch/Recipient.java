package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;

/** Whoever waits for a query's answer. */
@FunctionalInterface
public interface Recipient {
  /**
   * Puts y into the answer that is to come, on any thread. A recipient in this process can keep the
   * matrix instead, but must not write to it.
   */
  default void enclose(Matrix y, Answer.Builder answer) {
    answer.setY(Matrices.pack(y));
  }

  /** Called once, on the loop's thread. */
  void accept(Answer answer);
}
