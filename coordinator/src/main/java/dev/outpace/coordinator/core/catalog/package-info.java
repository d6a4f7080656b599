/** The models that are served. */
@NullMarked
package dev.outpace.coordinator.core.catalog;

import org.jspecify.annotations.NullMarked;
