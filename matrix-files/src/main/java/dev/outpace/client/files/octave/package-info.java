/** The text that Octave's {@code save} writes. Internal. */
@NullMarked
package dev.outpace.client.files.octave;

import org.jspecify.annotations.NullMarked;
