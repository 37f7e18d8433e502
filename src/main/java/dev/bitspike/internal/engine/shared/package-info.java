/** What the integer and the float engine have in common above the kernels. Start at {@code VectorStep}. */
@NullMarked
package dev.bitspike.internal.engine.shared;

import org.jspecify.annotations.NullMarked;
