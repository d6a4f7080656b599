/** Measures this machine's kernel and decoders, and keeps their costs for the planner. */
@NullMarked
package dev.outpace.lab.calibration;

import org.jspecify.annotations.NullMarked;
