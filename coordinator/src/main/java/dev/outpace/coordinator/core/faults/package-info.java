/** Faults that an experiment injects. */
@NullMarked
package dev.outpace.coordinator.core.faults;

import org.jspecify.annotations.NullMarked;
