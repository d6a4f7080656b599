/** The paper's two figures, as tables and charts. */
@NullMarked
package dev.outpace.lab.figures;

import org.jspecify.annotations.NullMarked;
