/** What a resize does and in which order, without I/O. */
@NullMarked
package dev.outpace.deploy.resize;

import org.jspecify.annotations.NullMarked;
