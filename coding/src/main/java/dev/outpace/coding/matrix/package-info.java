/** Dense matrices over GF(2) and GF(p), and the kernels that multiply them. */
@NullMarked
package dev.outpace.coding.matrix;

import org.jspecify.annotations.NullMarked;
