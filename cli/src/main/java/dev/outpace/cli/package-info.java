/** The command line. */
@NullMarked
package dev.outpace.cli;

import org.jspecify.annotations.NullMarked;
