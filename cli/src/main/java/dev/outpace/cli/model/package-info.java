/** The commands that load models and send vectors. */
@NullMarked
package dev.outpace.cli.model;

import org.jspecify.annotations.NullMarked;
