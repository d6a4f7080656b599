package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * What every batch needs of the coordinator.
 *
 * @param blame quarantines a node, given what it did
 * @param caughtDecoding told of each node that starts to decode; true withholds its result
 */
public record Shared(
    Loop loop,
    Members members,
    CoordinatorMeters meters,
    BiConsumer<Node, String> blame,
    Predicate<Node> caughtDecoding) {}
