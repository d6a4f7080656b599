/** MATLAB's {@code .mat} files, up to version 7. Internal. */
@NullMarked
package dev.outpace.client.files.matlab;

import org.jspecify.annotations.NullMarked;
