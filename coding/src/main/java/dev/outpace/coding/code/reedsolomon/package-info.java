/** Reed-Solomon codes, as in Section III-B. */
@NullMarked
package dev.outpace.coding.code.reedsolomon;

import org.jspecify.annotations.NullMarked;
