/** The commands that run experiments and report on them. */
@NullMarked
package dev.outpace.cli.bench;

import org.jspecify.annotations.NullMarked;
