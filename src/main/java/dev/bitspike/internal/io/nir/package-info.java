/** The importer of NIR graphs. Start at {@code NirReader}. */
@NullMarked
package dev.bitspike.internal.io.nir;

import org.jspecify.annotations.NullMarked;
