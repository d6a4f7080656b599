/**
 * Keeps the catalogue the same on several coordinators, without I/O. docs/coordinators.md explains
 * the protocol, and {@link dev.outpace.coordinator.core.replicas.Replica} is where to start.
 */
@NullMarked
package dev.outpace.coordinator.core.replicas;

import org.jspecify.annotations.NullMarked;
