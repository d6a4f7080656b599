/** The coordinator's process: its gRPC services and its disk, around the core. */
@NullMarked
package dev.outpace.coordinator;

import org.jspecify.annotations.NullMarked;
