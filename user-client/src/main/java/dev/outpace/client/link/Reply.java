package dev.outpace.client.link;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.Trace;

/**
 * The answer to a query.
 *
 * @param y one row for each vector
 * @param decodeWaitNanos from the arrival of the products until this process began to decode them
 * @param userDecodeNanos time spent decoding in this process
 * @param doneAtNanos {@link System#nanoTime} when y was ready
 */
public record Reply(
    Matrix y, Trace trace, long decodeWaitNanos, long userDecodeNanos, long doneAtNanos) {
  /** A reply that did not wait for a decoder. */
  public Reply(Matrix y, Trace trace, long userDecodeNanos, long doneAtNanos) {
    this(y, trace, 0, userDecodeNanos, doneAtNanos);
  }
}
