/** The paper's latency model: straggling, the three phases of a request, and the lower bounds. */
@NullMarked
package dev.outpace.coding.model;

import org.jspecify.annotations.NullMarked;
