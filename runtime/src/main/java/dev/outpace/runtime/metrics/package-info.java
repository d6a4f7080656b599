/** The Prometheus endpoint. Only processes that serve it need Micrometer. */
@NullMarked
package dev.outpace.runtime.metrics;

import org.jspecify.annotations.NullMarked;
