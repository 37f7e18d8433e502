/** The values that describe a model: one for all neurons or one for each, and their shape. Models are immutable, and do no input or output. Start at {@code RealParameter}. */
@NullMarked
package dev.bitspike.internal.model;

import org.jspecify.annotations.NullMarked;
