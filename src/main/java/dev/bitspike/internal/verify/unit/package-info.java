/** What vectors test: a rule, the values that its ports may take, and its columns. Start at {@code UnitUnderTest}. */
@NullMarked
package dev.bitspike.internal.verify.unit;

import org.jspecify.annotations.NullMarked;
