/** Reads scheme files. Internal: not part of the Java API. */
@NullMarked
package dev.outpace.client.scheme;

import org.jspecify.annotations.NullMarked;
