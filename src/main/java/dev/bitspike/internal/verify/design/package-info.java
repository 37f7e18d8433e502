/** A user's RTL: its files, its ports, and how they are wired to a rule. Start at {@code PortMap}. */
@NullMarked
package dev.bitspike.internal.verify.design;

import org.jspecify.annotations.NullMarked;
