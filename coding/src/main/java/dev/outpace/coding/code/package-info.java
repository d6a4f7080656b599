/** Erasure codes on the rows of a matrix, and their decoders. */
@NullMarked
package dev.outpace.coding.code;

import org.jspecify.annotations.NullMarked;
