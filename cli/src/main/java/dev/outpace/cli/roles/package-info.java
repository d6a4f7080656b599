/** The commands that run as one process of a cluster. */
@NullMarked
package dev.outpace.cli.roles;

import org.jspecify.annotations.NullMarked;
