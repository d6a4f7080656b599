/** What several commands share: printing, and common flags. */
@NullMarked
package dev.outpace.cli.common;

import org.jspecify.annotations.NullMarked;
