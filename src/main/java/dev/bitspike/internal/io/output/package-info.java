/** All-or-nothing output, and fast writers of CSV and JSON. Start at {@code Outputs}. */
@NullMarked
package dev.bitspike.internal.io.output;

import org.jspecify.annotations.NullMarked;
