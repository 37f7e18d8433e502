/** Writes a rule as Verilog, VHDL, Python and C, with the adapters around it. Start at {@code RuleEmitter}. */
@NullMarked
package dev.bitspike.internal.hdl.emit;

import org.jspecify.annotations.NullMarked;
