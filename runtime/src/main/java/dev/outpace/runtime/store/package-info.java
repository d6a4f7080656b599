/** Versioned files that are synced and renamed into place. */
@NullMarked
package dev.outpace.runtime.store;

import org.jspecify.annotations.NullMarked;
