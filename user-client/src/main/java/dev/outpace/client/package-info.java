/** The Java API of Outpace. */
@NullMarked
package dev.outpace.client;

import org.jspecify.annotations.NullMarked;
