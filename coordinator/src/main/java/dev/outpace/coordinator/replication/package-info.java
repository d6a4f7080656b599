/** The disk and the sockets behind a coordinator's part in the replicated catalogue. */
@NullMarked
package dev.outpace.coordinator.replication;

import org.jspecify.annotations.NullMarked;
