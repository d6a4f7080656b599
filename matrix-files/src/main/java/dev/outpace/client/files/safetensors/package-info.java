/** The safetensors format. Internal. */
@NullMarked
package dev.outpace.client.files.safetensors;

import org.jspecify.annotations.NullMarked;
