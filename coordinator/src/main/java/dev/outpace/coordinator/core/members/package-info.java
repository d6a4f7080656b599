/** The edge nodes: who has joined, and who is alive. */
@NullMarked
package dev.outpace.coordinator.core.members;

import org.jspecify.annotations.NullMarked;
