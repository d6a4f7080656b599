/** The one thread that owns a role's state, as the protocol cores see it. */
@NullMarked
package dev.outpace.runtime.loop;

import org.jspecify.annotations.NullMarked;
