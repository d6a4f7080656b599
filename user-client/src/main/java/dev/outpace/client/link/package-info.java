/** The wire side of the client, for Outpace's own commands. It is not public API. */
@NullMarked
package dev.outpace.client.link;

import org.jspecify.annotations.NullMarked;
