/**
 * Keeps x and y from any Z edge nodes together. Each node multiplies a Shamir share of X, and a
 * coded row's product is known once Z + 1 nodes have computed it. This wraps any design.
 */
@NullMarked
package dev.outpace.coding.privacy;

import org.jspecify.annotations.NullMarked;
