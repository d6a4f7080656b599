/** Plain numbers as packed bytes, the way programs in other languages hold their arrays. */
@NullMarked
package dev.outpace.coding.elements;

import org.jspecify.annotations.NullMarked;
