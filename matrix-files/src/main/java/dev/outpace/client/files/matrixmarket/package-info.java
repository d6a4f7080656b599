/** The Matrix Market format. Internal. */
@NullMarked
package dev.outpace.client.files.matrixmarket;

import org.jspecify.annotations.NullMarked;
