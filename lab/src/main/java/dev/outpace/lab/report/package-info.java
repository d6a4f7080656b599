/** The HTML report. */
@NullMarked
package dev.outpace.lab.report;

import org.jspecify.annotations.NullMarked;
