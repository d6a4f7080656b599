package dev.outpace.coding.scheme;

import dev.outpace.coding.code.CodeSpec;
import org.jspecify.annotations.Nullable;

/**
 * A scheme with every parameter fixed. It is all that the roles know of a scheme.
 *
 * @param scheme the name shown to users; nothing branches on it
 * @param rows the rows of W, the paper's k
 * @param edges the paper's e
 */
public record Design(
    String scheme,
    int rows,
    int edges,
    CodeSpec code,
    Layout layout,
    StopRule stop,
    @Nullable Hedge hedge) {}
