/** A systematic repeat-accumulate code over GF(p), whose work follows the rows that are missing. */
@NullMarked
package dev.outpace.coding.code.accumulate;

import org.jspecify.annotations.NullMarked;
