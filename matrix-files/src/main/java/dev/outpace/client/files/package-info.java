/** Reads and writes matrices in the files that users have. Start at {@link MatrixFiles}. */
@NullMarked
package dev.outpace.client.files;

import org.jspecify.annotations.NullMarked;
