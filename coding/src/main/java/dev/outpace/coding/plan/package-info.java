/** The schemes, and the search for the best design of each under the latency model. */
@NullMarked
package dev.outpace.coding.plan;

import org.jspecify.annotations.NullMarked;
