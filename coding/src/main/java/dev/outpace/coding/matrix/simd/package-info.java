/** The kernels' inner loops on the Vector API. Loaded only by reflection. */
@NullMarked
package dev.outpace.coding.matrix.simd;

import org.jspecify.annotations.NullMarked;
