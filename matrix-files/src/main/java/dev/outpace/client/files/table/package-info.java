/** CSV, TSV and their relatives. Internal. */
@NullMarked
package dev.outpace.client.files.table;

import org.jspecify.annotations.NullMarked;
