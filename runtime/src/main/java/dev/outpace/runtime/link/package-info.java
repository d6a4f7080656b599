/** What a node and the coordinator agree on: how messages cross their link, and what they weigh. */
@NullMarked
package dev.outpace.runtime.link;

import org.jspecify.annotations.NullMarked;
