/** NumPy's {@code .npy} and {@code .npz}, and SciPy's sparse {@code .npz}. Internal. */
@NullMarked
package dev.outpace.client.files.numpy;

import org.jspecify.annotations.NullMarked;
