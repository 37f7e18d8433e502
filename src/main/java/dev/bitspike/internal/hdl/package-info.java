/** What every HDL export needs: port widths, bench files, manifests, checksums and memory images. Start at {@code BenchFolder}. */
@NullMarked
package dev.bitspike.internal.hdl;

import org.jspecify.annotations.NullMarked;
