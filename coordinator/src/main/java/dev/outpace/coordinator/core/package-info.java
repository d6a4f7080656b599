/**
 * The coordinator's side of the protocol, without I/O. Unless a class says otherwise, it belongs to
 * the loop's thread.
 */
@NullMarked
package dev.outpace.coordinator.core;

import org.jspecify.annotations.NullMarked;
