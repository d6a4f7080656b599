/** How far down its queue each node may go, for the coordinator and the latency model alike. */
@NullMarked
package dev.outpace.coding.policy;

import org.jspecify.annotations.NullMarked;
