/** Matrices whose files list positions and values. Internal. */
@NullMarked
package dev.outpace.client.files.sparse;

import org.jspecify.annotations.NullMarked;
