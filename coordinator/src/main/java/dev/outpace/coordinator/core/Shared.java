package dev.outpace.coordinator.core;

import dev.outpace.runtime.loop.Loop;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * What every batch needs of the coordinator.
 *
 * @param blame quarantines a node, given what it did
 * @param caughtDecoding told of each node that starts to decode; true withholds its result
 */
record Shared(
    Loop loop,
    Members members,
    CoordinatorMeters meters,
    BiConsumer<Node, String> blame,
    Predicate<Node> caughtDecoding) {}
