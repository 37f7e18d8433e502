/** Immutable, validated descriptions: networks, registers, arithmetic and quantities. No I/O. */
@NullMarked
package dev.bitspike.internal.model;

import org.jspecify.annotations.NullMarked;
