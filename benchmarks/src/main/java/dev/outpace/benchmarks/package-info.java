/** JMH benchmarks of the kernels and decoders, and their comparison with other libraries. */
@NullMarked
package dev.outpace.benchmarks;

import org.jspecify.annotations.NullMarked;
