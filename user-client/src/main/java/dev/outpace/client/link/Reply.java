package dev.outpace.client.link;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.Trace;

/**
 * The answer to a query.
 *
 * @param y one row for each vector
 * @param decoding the algorithm that decoded y, at the edge or in this process
 * @param decodeWaitNanos from the arrival of the products until this process began to decode them
 * @param userDecodeNanos time spent decoding in this process
 * @param doneAtNanos {@link System#nanoTime} when y was ready
 */
public record Reply(
    Matrix y,
    Trace trace,
    String decoding,
    long decodeWaitNanos,
    long userDecodeNanos,
    long doneAtNanos) {}
