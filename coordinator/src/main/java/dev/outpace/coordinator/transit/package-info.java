/**
 * Bounds the direct memory that clients' messages take on their way in and out. gRPC keeps a whole
 * message there before it parses it, and a whole reply until the client has read it.
 */
@NullMarked
package dev.outpace.coordinator.transit;

import org.jspecify.annotations.NullMarked;
