/** MacKay's alist format for sparse binary matrices. Internal. */
@NullMarked
package dev.outpace.client.files.alist;

import org.jspecify.annotations.NullMarked;
