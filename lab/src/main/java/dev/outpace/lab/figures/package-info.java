/** Describes the charts of an experiment, and the paper's two figures. */
@NullMarked
package dev.outpace.lab.figures;

import org.jspecify.annotations.NullMarked;
