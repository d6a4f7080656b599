/** What every Outpace process shares. */
@NullMarked
package dev.outpace.runtime;

import org.jspecify.annotations.NullMarked;
