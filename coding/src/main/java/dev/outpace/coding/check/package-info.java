/** Freivalds' check of products, by secret random combinations of rows. */
@NullMarked
package dev.outpace.coding.check;

import org.jspecify.annotations.NullMarked;
