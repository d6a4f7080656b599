/**
 * Commits changes to the catalogue, on one coordinator or several, without I/O. docs/faults.md
 * states the promises, and {@link dev.outpace.coordinator.core.replicas.Replica} is where to start.
 */
@NullMarked
package dev.outpace.coordinator.core.replicas;

import org.jspecify.annotations.NullMarked;
