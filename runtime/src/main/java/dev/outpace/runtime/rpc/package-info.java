/** gRPC set-up: the event loop, channels, streams and tokens. */
@NullMarked
package dev.outpace.runtime.rpc;

import org.jspecify.annotations.NullMarked;
