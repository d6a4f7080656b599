/** The edge node: a shard store, a paced worker and a decoder. */
@NullMarked
package dev.outpace.edge;

import org.jspecify.annotations.NullMarked;
