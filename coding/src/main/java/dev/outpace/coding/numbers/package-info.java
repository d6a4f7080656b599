/** Users' numbers to and from field elements. */
@NullMarked
package dev.outpace.coding.numbers;

import org.jspecify.annotations.NullMarked;
