package dev.outpace.runtime.request;

import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/**
 * Whoever makes a {@link ProductRequest}: it holds the vectors and takes the answers, each in a
 * form of its own. What {@link #reserve}, {@link #split} or {@link #newAnswers} throws fails the
 * request. Those two calculate, on any thread; the other methods are called on the loop's.
 */
public interface Caller {
  int vectors();

  /** What a message calls the vector with this index, such as "column 3 of X". */
  String name(int vector);

  /** Comes before the vectors are split, with a lane for each, and again with their true number. */
  default void reserve(Scaling scaling, int lanes) {}

  Lanes split(Scaling scaling, int vector);

  /**
   * Makes room for one version's answers, in place of any earlier one's. The result copies an
   * answer and stores it under its vector's index, and may be called by several threads at once.
   */
  ObjIntConsumer<double[]> newAnswers(Scaling scaling);

  /** So many of the latest version's answers have been stored. */
  default void progressed(int vectors) {}

  /** All of them have. The notice says if rounding may have spoilt them. */
  void answered(long version, Optional<String> notice);

  void failed(Throwable cause);
}
