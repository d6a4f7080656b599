/** Any linear code, given by its generator matrix. */
@NullMarked
package dev.outpace.coding.code.generator;

import org.jspecify.annotations.NullMarked;
