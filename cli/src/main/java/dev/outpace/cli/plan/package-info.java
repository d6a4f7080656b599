/** The commands that model and choose designs without a cluster. */
@NullMarked
package dev.outpace.cli.plan;

import org.jspecify.annotations.NullMarked;
