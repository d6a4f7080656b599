/** The way of a query, from its admission to its answer. */
@NullMarked
package dev.outpace.coordinator.core.batch;

import org.jspecify.annotations.NullMarked;
