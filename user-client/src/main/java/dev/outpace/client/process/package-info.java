/**
 * The user process of experiments: it sends vectors on time, holds the clock and checks answers.
 * Not part of the public API.
 */
@NullMarked
package dev.outpace.client.process;

import org.jspecify.annotations.NullMarked;
