/** LT codes, as in Section III-A. */
@NullMarked
package dev.outpace.coding.code.lt;

import org.jspecify.annotations.NullMarked;
