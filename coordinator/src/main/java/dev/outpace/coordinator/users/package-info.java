/** The Java client's service, whose queries are already field elements. */
@NullMarked
package dev.outpace.coordinator.users;

import org.jspecify.annotations.NullMarked;
