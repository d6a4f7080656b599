/** The mathematics of Outpace. Nothing here does I/O, reads a clock or knows gRPC. */
@NullMarked
package dev.outpace.coding;

import org.jspecify.annotations.NullMarked;
