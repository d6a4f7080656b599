/**
 * The one way from users' numbers to queries and back, without I/O. The Java client and the
 * coordinator's public service both take it.
 */
@NullMarked
package dev.outpace.runtime.request;

import org.jspecify.annotations.NullMarked;
