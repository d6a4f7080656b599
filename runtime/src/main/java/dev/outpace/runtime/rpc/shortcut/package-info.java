/**
 * A short way between a gRPC call and its socket, for the small messages of the request streams.
 */
@NullMarked
package dev.outpace.runtime.rpc.shortcut;

import org.jspecify.annotations.NullMarked;
