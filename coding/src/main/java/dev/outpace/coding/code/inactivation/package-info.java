/**
 * Encoding and inactivation decoding for any code that is given as a sparse matrix. The LT code and
 * the generator code share it.
 */
@NullMarked
package dev.outpace.coding.code.inactivation;

import org.jspecify.annotations.NullMarked;
