/** The public service of {@code inference.proto}, which takes and returns ordinary numbers. */
@NullMarked
package dev.outpace.coordinator.inference;

import org.jspecify.annotations.NullMarked;
