/** The YAML model file, read and written. Start at {@code NetworkReader}. */
@NullMarked
package dev.bitspike.internal.io.modelfile;

import org.jspecify.annotations.NullMarked;
