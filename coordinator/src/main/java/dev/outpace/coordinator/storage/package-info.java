/** The models on the coordinator's disk, and the checks and shards that are made from them. */
@NullMarked
package dev.outpace.coordinator.storage;

import org.jspecify.annotations.NullMarked;
