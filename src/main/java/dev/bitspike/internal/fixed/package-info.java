/** The integer update: a scalar form that reads like docs/arithmetic.md, and its vector twin. */
@NullMarked
package dev.bitspike.internal.fixed;

import org.jspecify.annotations.NullMarked;
