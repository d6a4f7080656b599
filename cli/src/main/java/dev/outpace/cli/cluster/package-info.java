/** The commands that start, inspect, disturb and stop a cluster. */
@NullMarked
package dev.outpace.cli.cluster;

import org.jspecify.annotations.NullMarked;
