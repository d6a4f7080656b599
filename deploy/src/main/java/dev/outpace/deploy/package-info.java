/** Starting, stopping and disturbing the processes of a cluster, here or on other hosts. */
@NullMarked
package dev.outpace.deploy;

import org.jspecify.annotations.NullMarked;
