package dev.outpace.coding.scheme;

/**
 * Holds back the tail of every queue. After a wait, a node whose tail holds work that is still
 * missing is told to go on.
 *
 * @param ownSymbols the head of each queue, which starts at once; where the nodes' shares differ,
 *     the longest
 * @param afterNanos the wait, or 0 to follow the 95th percentile of the time a head takes
 */
public record Hedge(int ownSymbols, long afterNanos) {}
