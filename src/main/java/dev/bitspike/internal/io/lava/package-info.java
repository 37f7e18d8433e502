/** The importer of Lava-DL networks. Start at {@code LavaNet}. */
@NullMarked
package dev.bitspike.internal.io.lava;

import org.jspecify.annotations.NullMarked;
