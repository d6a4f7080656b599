package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.members.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Decoding} comes to. */
sealed interface DecodingResult {
  /**
   * Checked values for the users. Times are on the loop's clock.
   *
   * @param values the answers, or for decoding at the user the products of the runs
   * @param readyNanos when the values were there, before their check
   */
  record Good(
      Matrix values,
      List<Run> runs,
      Source source,
      long startNanos,
      long readyNanos,
      long checkedNanos)
      implements DecodingResult {}

  /** {@code claimant} said so, and has not been checked; null if the coordinator found it. */
  record Undecodable(int symbols, @Nullable Node claimant) implements DecodingResult {}

  /** Decoding so many symbols, or testing their rank, takes more memory than there is. */
  record TooLarge(int symbols, long bytes) implements DecodingResult {}

  /** Some products were wrong, and their senders have been blamed. */
  record Spoilt() implements DecodingResult {}

  /**
   * Who decoded, and how.
   *
   * @param decoder null if no edge node did
   * @param linkNanos the trip to that node and back, on an emulated link
   * @param plannedNanos how long that node planned before it was asked to decode
   */
  record Source(@Nullable Node decoder, String algorithm, long linkNanos, long plannedNanos) {
    static final Source USERS = new Source(null, "", 0, 0);
  }
}
