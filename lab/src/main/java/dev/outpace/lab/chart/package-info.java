/**
 * A chart as data, and the formats that it is written in. It knows nothing of experiments. Only PDF
 * and SVG load the chart library and Java 2D.
 */
@NullMarked
package dev.outpace.lab.chart;

import org.jspecify.annotations.NullMarked;
