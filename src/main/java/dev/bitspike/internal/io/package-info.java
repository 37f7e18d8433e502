/** Opens a model in any format. Start at {@code ModelSource}. */
@NullMarked
package dev.bitspike.internal.io;

import org.jspecify.annotations.NullMarked;
