/** Every use of the Vector API, behind one interface, and the choice between it and scalar code. Start at {@code VectorKernels}. */
@NullMarked
package dev.bitspike.internal.engine.simd;

import org.jspecify.annotations.NullMarked;
