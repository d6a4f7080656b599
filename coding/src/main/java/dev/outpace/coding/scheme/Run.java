package dev.outpace.coding.scheme;

/** {@code count} consecutive symbols from position {@code from} in the queue of one node. */
public record Run(int node, int from, int count) {}
