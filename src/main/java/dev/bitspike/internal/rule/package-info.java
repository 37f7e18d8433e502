/** The rule language: one neuron's step as a few lines of integer arithmetic. Start at {@code Rule}, then {@code Netlist}. */
@NullMarked
package dev.bitspike.internal.rule;

import org.jspecify.annotations.NullMarked;
