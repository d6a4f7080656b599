package dev.outpace.coordinator.core.catalog;

import java.util.List;

/**
 * How far the shards of a staged model have come.
 *
 * @param servable whether the nodes that serve it now hold enough symbols to answer
 * @param fetching the nodes that may yet serve it, and do not so far
 * @param progress a number that changes while shards move
 */
public record Placement(boolean servable, List<String> fetching, long progress) {}
