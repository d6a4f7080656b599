/** Conversions between the mathematics and its messages. */
@NullMarked
package dev.outpace.runtime.wire;

import org.jspecify.annotations.NullMarked;
