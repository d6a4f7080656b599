/** What the coordinator's services share: the port, tokens, limits, heartbeats and errors. */
@NullMarked
package dev.outpace.coordinator.rpc;

import org.jspecify.annotations.NullMarked;
