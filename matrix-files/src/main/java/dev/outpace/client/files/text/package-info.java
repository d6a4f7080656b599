/** Encodings, lines, cells and numbers, which the text formats share. Internal. */
@NullMarked
package dev.outpace.client.files.text;

import org.jspecify.annotations.NullMarked;
