/** Binary arrays of values, which NumPy and safetensors files share. Internal. */
@NullMarked
package dev.outpace.client.files.dense;

import org.jspecify.annotations.NullMarked;
