/** What the reader of every format is given, and what it hands back. Internal. */
@NullMarked
package dev.outpace.client.files.input;

import org.jspecify.annotations.NullMarked;
