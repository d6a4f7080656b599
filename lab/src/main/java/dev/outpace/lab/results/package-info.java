/** The files of a result folder, and the statistics drawn from them. */
@NullMarked
package dev.outpace.lab.results;

import org.jspecify.annotations.NullMarked;
