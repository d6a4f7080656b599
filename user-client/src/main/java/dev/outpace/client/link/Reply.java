package dev.outpace.client.link;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.Trace;

/**
 * The answer to a query.
 *
 * @param y one row for each vector
 * @param userDecodeNanos time spent decoding in this process
 * @param doneAtNanos {@link System#nanoTime} when y was ready
 */
public record Reply(Matrix y, Trace trace, long userDecodeNanos, long doneAtNanos) {}
