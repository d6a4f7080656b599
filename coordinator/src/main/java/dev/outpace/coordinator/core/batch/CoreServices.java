package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.faults.DecoderTraps;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import java.util.function.BiConsumer;

/**
 * What every batch needs of the coordinator.
 *
 * @param blame quarantines a node, given what it did
 */
record CoreServices(
    EventQueue events,
    BatchRules rules,
    Members members,
    CoordinatorMeters meters,
    BiConsumer<Node, String> blame,
    DecoderTraps traps,
    Downlink downlink,
    DecodingMemory decodingMemory) {}
