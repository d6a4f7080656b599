/** The edge nodes' service: their streams, and the shards that they fetch. */
@NullMarked
package dev.outpace.coordinator.edges;

import org.jspecify.annotations.NullMarked;
