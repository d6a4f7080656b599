/** Coding schemes: a code, an assignment to nodes and a stopping set. */
@NullMarked
package dev.outpace.coding.scheme;

import org.jspecify.annotations.NullMarked;
