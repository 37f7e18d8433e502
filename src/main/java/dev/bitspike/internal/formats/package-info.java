/** Files to models and back: YAML, JSON, CSV, npy, NIR and Lava-DL. Also the writing of any output, whole or not at all. */
@NullMarked
package dev.bitspike.internal.formats;

import org.jspecify.annotations.NullMarked;
