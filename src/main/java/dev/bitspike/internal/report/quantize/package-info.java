/** What the quantizer made of each parameter. Start at {@code QuantizeReport}. */
@NullMarked
package dev.bitspike.internal.report.quantize;

import org.jspecify.annotations.NullMarked;
