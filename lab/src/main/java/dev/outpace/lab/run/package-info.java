/** Carries out an experiment on a cluster. */
@NullMarked
package dev.outpace.lab.run;

import org.jspecify.annotations.NullMarked;
