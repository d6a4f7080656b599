package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.members.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Attempt} comes to. */
sealed interface AttemptResult {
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
      implements AttemptResult {}

  /**
   * So many symbols do not decode.
   *
   * @param lackingBytes the memory for want of which they do not, or 0 if they lack the rank
   */
  record Failed(int symbols, long lackingBytes) implements AttemptResult {}

  /**
   * Who decoded, and how.
   *
   * @param decoder null if no edge node did
   * @param linkNanos the trip to that node and back, on an emulated link
   */
  record Source(@Nullable Node decoder, String algorithm, long linkNanos) {
    static final Source USERS = new Source(null, "", 0);
  }
}
