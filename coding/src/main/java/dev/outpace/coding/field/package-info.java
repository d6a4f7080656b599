/** The finite fields of the codes, one element at a time: GF(2^8), GF(2^16) and GF(p). */
@NullMarked
package dev.outpace.coding.field;

import org.jspecify.annotations.NullMarked;
