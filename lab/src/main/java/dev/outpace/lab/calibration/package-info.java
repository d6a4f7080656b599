/** Measures this machine's kernel, decoders and transport for the planner. */
@NullMarked
package dev.outpace.lab.calibration;

import org.jspecify.annotations.NullMarked;
