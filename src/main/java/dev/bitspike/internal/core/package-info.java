/** The reference hardware: its parameters, and a whole model as memory images. */
@NullMarked
package dev.bitspike.internal.core;

import org.jspecify.annotations.NullMarked;
